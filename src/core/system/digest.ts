import { createHash } from 'node:crypto';
import { withLowerCaseDrives } from './files';

/** A short, stable fingerprint of a JSON value. The case of drive letters makes no difference. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify([value]);
  return createHash('sha256')
    .update(process.platform === 'win32' ? withLowerCaseDrives(text) : text)
    .digest('hex')
    .slice(0, 16);
}
