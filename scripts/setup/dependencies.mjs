import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { npm, root } from './command.mjs';

/** Runs `npm ci` unless node_modules already matches the lock file. */
export function installDependencies() {
  if (!matchesLockFile(root)) {
    npm(['ci', '--include=dev']);
  }
}

export function matchesLockFile(packageFolder) {
  const locked = packagesIn(path.join(packageFolder, 'package-lock.json'));
  // npm writes this record last, so an interrupted install has none.
  const installed = packagesIn(path.join(packageFolder, 'node_modules/.package-lock.json'));
  return Object.entries(locked).every(
    ([folder, { version, optional }]) => folder === '' || optional || installed[folder]?.version === version,
  );
}

function packagesIn(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}
