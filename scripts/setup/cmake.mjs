import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root, run, succeeds } from './command.mjs';

const wanted = 'cmake=4.4.4';
const prefix = path.join(root, '.cache/cmake');
// Written last, so that an interrupted install starts again.
const stamp = path.join(prefix, '.installed');

/** Installs conda-forge's build of a current CMake, for what Debian's is too old to do. */
export function installCurrentCMake() {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) {
    return;
  }
  if (!succeeds('micromamba', ['--version'])) {
    console.error(`The tests take ${wanted} from conda-forge. Install micromamba, and put it on PATH.`);
    process.exit(1);
  }

  console.log(`Installing ${wanted} into .cache/cmake.`);
  rmSync(prefix, { recursive: true, force: true });
  const source = ['--override-channels', '--channel=conda-forge'];
  run('micromamba', ['create', '--yes', '--quiet', `--prefix=${prefix}`, ...source, wanted]);
  writeFileSync(stamp, wanted);
}
