import { createHash } from 'node:crypto';
import { withLowerCaseDrives } from './files';

/** A name for a folder or a preset, made from a label. */
export function slugOf(label: string): string {
  return (
    label
      .toLowerCase()
      .replace(/[^a-z0-9_.]+/g, '-')
      .replace(/^[-._]+|[-._]+$/g, '') || 'unnamed'
  );
}

/** Pads the cells of each row, so that they line up in a monospaced font. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** A short, stable fingerprint of a JSON value. The case of drive letters makes no difference. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify([value]);
  return createHash('sha256')
    .update(process.platform === 'win32' ? withLowerCaseDrives(text) : text)
    .digest('hex')
    .slice(0, 16);
}

/** Messages quote the workspace's files, and a notification would turn `[text](command:…)` into a link. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', '] (');
}
