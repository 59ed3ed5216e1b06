import path from 'node:path';
import type { BuildSetup } from '../setup/build-setup';
import { isSameFile, realPathOf } from '../system/files';
import { findProgram } from '../system/programs';
import type { CacheFile } from './cache-file';
import { type ConfigureRecord, recordOf } from './configure-record';

const TOOLCHAIN_FILE = 'CMAKE_TOOLCHAIN_FILE';
/** Every compiler's name links to one of these, so the link's name is what tells compilers apart. */
const WRAPPER = /^(s?ccache|distcc|icecc|buildcache|colorgcc)/;

/** An entry that selects the toolchain, and that the cache holds in other words than the setup. */
export interface ToolchainDifference {
  readonly name: string;
  readonly wanted: string;
  /** Empty for a cache that was made without a toolchain file. */
  readonly cached: string;
  /** Both name the same file, as `/usr/bin/cc` and `gcc` may. */
  readonly isAlias: boolean;
}

export function selectsToolchain(entry: string): boolean {
  return entry === TOOLCHAIN_FILE || /^CMAKE_[\w-]+_COMPILER$/.test(entry);
}

export async function toolchainDifferences(
  setup: BuildSetup,
  cache: CacheFile,
): Promise<ToolchainDifference[]> {
  const differences = [];
  for (const [name, { value }] of setup.cache) {
    const wanted = value.text;
    const cached = cache.get(name)?.text ?? (name === TOOLCHAIN_FILE ? '' : wanted);
    if (!selectsToolchain(name) || cached === wanted) continue;
    const isAlias = await (name === TOOLCHAIN_FILE ? isSameToolchainFile : isSameCompiler)(
      wanted,
      cached,
      setup,
    );
    differences.push({ name, wanted, cached, isAlias });
  }
  return differences;
}

/** How the setup's toolchain compares with the one that it had at the last configure. */
export function compareWithRecord(
  setup: BuildSetup,
  record: ConfigureRecord,
): 'same' | 'renamed' | 'replaced' {
  const now = recordOf(setup, true);
  const recorded = Object.keys(record.cache).filter(selectsToolchain);
  // The cache cannot show these two, yet a compiler that they chose would stay in it.
  if (now.toolchainEnvironment !== record.toolchainEnvironment) return 'replaced';
  if (recorded.some((name) => !setup.cache.has(name))) return 'replaced';
  const isSame = [...setup.cache.keys()]
    .filter(selectsToolchain)
    .every((name) => now.cache[name] === record.cache[name]);
  return isSame ? 'same' : 'renamed';
}

async function isSameCompiler(a: string, b: string, setup: BuildSetup): Promise<boolean> {
  const [first, second] = await Promise.all(
    // A list is a compiler followed by its arguments.
    [a, b].map((list) => findProgram(list.split(';', 1).join(), setup.configure.environment.variables)),
  );
  if (!first || !second || !(await isSameFile(first, second))) return false;
  const behavesByName =
    WRAPPER.test(path.basename(await realPathOf(first))) || /clang-cl/i.test(first + second);
  return !behavesByName || path.basename(first) === path.basename(second);
}

/** CMake looks for a relative toolchain file in the build directory, then in the source directory. */
async function isSameToolchainFile(a: string, b: string, setup: BuildSetup): Promise<boolean> {
  if (a === '' || b === '') return false;
  for (const base of [setup.buildDirectory, setup.sourceDirectory]) {
    if (await isSameFile(path.resolve(base, a), path.resolve(base, b))) return true;
  }
  return false;
}
