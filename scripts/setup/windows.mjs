import path from 'node:path';
import { npm, root } from './command.mjs';
import { installDebianPackages } from './debian.mjs';
import { matchesLockFile } from './dependencies.mjs';

const folder = path.join(root, 'test/windows');

/** Installs Wine, what builds the stand-in for taskkill, and the Windows builds of Node, CMake and Ninja. */
export function installWindowsTools() {
  if (!installDebianPackages(['wine', 'wine64', 'clang', 'lld'])) {
    process.exit(1);
  }
  if (!matchesLockFile(folder)) {
    // Without --force, npm refuses packages that are made for another system.
    npm(['ci', '--force', '--ignore-scripts', '--loglevel=error'], { cwd: folder });
  }
}
