import path from 'node:path';
import { npm, root } from './command.mjs';
import { matchesLockFile } from './dependencies.mjs';

const folder = path.join(root, 'test/windows');

/** Installs test/windows: the Windows builds of Node, CMake and Ninja. */
export function installWindowsTools() {
  if (!matchesLockFile(folder)) {
    // Without --force, npm refuses packages that are made for another system.
    npm(['ci', '--force', '--ignore-scripts', '--loglevel=error'], { cwd: folder });
  }
}
