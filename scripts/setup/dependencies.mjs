import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { npm, root } from './command.mjs';

/** Runs `npm ci` unless node_modules already matches the lock file. */
export function installDependencies() {
  const locked = packagesIn('package-lock.json');
  // npm writes this record last, so an interrupted install has none.
  const installed = packagesIn('node_modules/.package-lock.json');
  const upToDate = Object.entries(locked).every(
    ([folder, { version, optional }]) => folder === '' || optional || installed[folder]?.version === version,
  );
  if (!upToDate) {
    npm(['ci', '--include=dev']);
  }
}

function packagesIn(lockFile) {
  const file = path.join(root, lockFile);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}
