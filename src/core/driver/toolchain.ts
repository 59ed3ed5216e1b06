// Whether a build directory has the toolchain that a setup asks for.
import fs from 'node:fs/promises';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { defineArgument } from '../settings/cache-entries';
import type { BuildSetup } from '../setup/build-setup';
import { type Environment, findProgram } from '../system/environment';
import { isSameFile, realPathOf, statOf } from '../system/files';
import type { CacheFile } from './cache-file';
import { type ConfigureRecord, recordOf } from './configure-record';

const TOOLCHAIN_FILE = 'CMAKE_TOOLCHAIN_FILE';
const COMPILER_ENTRY = /^CMAKE_([\w-]+)_COMPILER$/;
/** CMake reads these when it first looks at the compilers, and never again. */
const TARGET_ENTRY =
  /^(CMAKE_(SYSROOT|SYSTEM_(NAME|PROCESSOR)|\w+_COMPILER_TARGET)|VCPKG_CHAINLOAD_TOOLCHAIN_FILE|ANDROID_ABI)$/;
const compilerVariables: Readonly<Record<string, string>> = {
  C: 'CC',
  CXX: 'CXX',
  Fortran: 'FC',
  CUDA: 'CUDACXX',
};
/** Every compiler's name links to one of these, so the link's name is what tells compilers apart. */
const WRAPPER = /^(s?ccache|distcc|icecc|buildcache|colorgcc)/;

/** What CMake really builds with. The cache may lack it, or say something else. */
export interface UsedToolchain {
  /** Empty without one. */
  readonly file: string;
  /** For each language, the program and its arguments. */
  readonly compilers: ReadonlyMap<string, readonly string[]>;
  /** When CMake settled on it. */
  readonly since: number;
}

/** An entry or variable that asks for something else than is in use. */
export interface ToolchainDifference {
  readonly name: string;
  readonly used: string;
}

export function selectsToolchain(entry: string): boolean {
  return entry === TOOLCHAIN_FILE || COMPILER_ENTRY.test(entry) || TARGET_ENTRY.test(entry);
}

/** From the files in which CMake keeps what it has detected. Without those it would go by the cache, as this does. */
export async function readUsedToolchain(buildDirectory: string, cache: CacheFile): Promise<UsedToolchain> {
  const folder = await detectionFolderOf(buildDirectory, cache);
  const read = (name: string): Promise<string | undefined> =>
    fs.readFile(path.join(folder, name), 'utf8').catch(() => undefined);
  const system = await read('CMakeSystem.cmake');
  const compilers = new Map<string, readonly string[]>();
  for (const [name, { text }] of system === undefined ? cache : []) {
    const language = COMPILER_ENTRY.exec(name)?.[1];
    if (language && text && !text.endsWith('NOTFOUND')) compilers.set(language, wordsOfList(text));
  }
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const language = /^CMake([\w-]+)Compiler\.cmake$/.exec(name)?.[1];
    const text = language && (await read(name));
    const [, program, args = ''] =
      /^set\([\w-]+_COMPILER "(.+)"\)\s+(?:set\([\w-]+_ARG1 "(.*)"\))?/.exec(text ?? '') ?? [];
    if (language && program) compilers.set(language, wordsOfList(`${program};${args}`));
  }
  const file =
    system === undefined ? cache.get(TOOLCHAIN_FILE)?.text : /^include\("(.+)"\)/m.exec(system)?.[1];
  return {
    file: file ?? '',
    compilers,
    since: (await statOf(path.join(folder, 'CMakeSystem.cmake')))?.mtimeMs ?? 0,
  };
}

/** Another spelling of the same file, as `/usr/bin/cc` may be of `gcc`, is no difference. */
export async function toolchainDifferences(
  setup: BuildSetup,
  cache: CacheFile,
  used: UsedToolchain,
): Promise<ToolchainDifference[]> {
  const differences = [];
  const file = setup.cache.get(TOOLCHAIN_FILE)?.value.text;
  if (file !== undefined && !(await isSameToolchainFile(file, used.file, setup)))
    differences.push({ name: TOOLCHAIN_FILE, used: used.file });
  // After a configure that failed early, a toolchain file of someone else's has yet to choose the compilers.
  const undecided = used.since === 0 && used.file !== '' && file === undefined;
  for (const name of undecided ? setup.cache.keys() : [])
    if (COMPILER_ENTRY.test(name)) differences.push({ name, used: `as ${used.file} sets it` });
  for (const [language, words] of undecided ? [] : used.compilers) {
    const wanted = await wantedCompiler(language, setup);
    if (wanted && !(await isSameCompiler(wanted.words, words, setup.configure.environment.variables)))
      differences.push({ name: wanted.name, used: words.join(' ') });
  }
  for (const [name, { value }] of setup.cache) {
    const cached = cache.get(name)?.text ?? '';
    if (TARGET_ENTRY.test(name) && cached !== value.text) differences.push({ name, used: cached });
  }
  return differences;
}

/**
 * Takes back the toolchain entries of the setup, which a preset passes whether we like it or not. Given a compiler
 * in other words than it has in use, CMake would throw the whole cache away.
 */
export function argumentsKeeping(used: UsedToolchain, setup: BuildSetup, cache: CacheFile): string[] {
  return [...setup.cache].flatMap(([name, { value }]) => {
    const language = COMPILER_ENTRY.exec(name)?.[1];
    const cached = cache.get(name);
    // A newer CMake detects the compiler anew from this entry, so a list keeps its arguments.
    const words = language
      ? used.compilers.get(language)?.slice(0, value.text.includes(';') ? undefined : 1)
      : [cached?.text ?? ''];
    const kept = words?.join(';');
    if (!selectsToolchain(name) || kept === undefined || (cached && kept === value.text)) return [];
    return cached ? defineArgument(name, { type: cached.type, text: kept }) : `-U${name}`;
  });
}

/**
 * How the toolchain that the setup asks for compares with the one that the last configure asked for. `replaced` is
 * a change that looking at the compilers cannot show: what chose them is gone, or another script prepares them.
 */
export function compareWithRecord(
  setup: BuildSetup,
  record: ConfigureRecord,
  used: UsedToolchain,
): 'same' | 'edited' | 'replaced' {
  const now = recordOf(setup, true);
  // Another script that leaves the same environment is no change, but Visual Studio's generators do not go by that.
  const isSameEnvironment =
    isDeepStrictEqual(now.environment, record.environment) &&
    !setup.generator.value.name.startsWith('Visual Studio');
  if (!setup.toolchainEnvironment.includes(record.toolchainEnvironment) && !isSameEnvironment)
    return 'replaced';

  // PATH decides what a bare name means, unless a toolchain file may have the last word anyway.
  const counts = (variable: string): boolean =>
    /^path$/i.test(variable)
      ? !setup.cache.has(TOOLCHAIN_FILE)
      : Object.values(compilerVariables).includes(variable);
  const wishesOf = ({ cache, environment }: ConfigureRecord): [string, string][] => [
    ...Object.entries(cache).filter(([name]) => selectsToolchain(name)),
    ...Object.entries(environment).filter(([name]) => counts(name)),
  ];
  const [before, after] = [new Map(wishesOf(record)), new Map(wishesOf(now))];
  const choosers = [
    ...[...before.keys()]
      .filter((name) => name === TOOLCHAIN_FILE || TARGET_ENTRY.test(name))
      .map((name) => [name]),
    ...[...used.compilers.keys()].map((language) => [
      `CMAKE_${language}_COMPILER`,
      compilerVariables[language] ?? '',
    ]),
  ];
  const isDropped = (names: string[]): boolean =>
    names.some((name) => before.has(name)) && !names.some((name) => after.has(name));
  if (choosers.some(isDropped)) return 'replaced';
  return isDeepStrictEqual(before, after) ? 'same' : 'edited';
}

/** Named after the version of CMake that wrote the cache, which may have a suffix such as `-rc1`. */
export async function detectionFolderOf(buildDirectory: string, cache: CacheFile): Promise<string> {
  const version = ['MAJOR', 'MINOR', 'PATCH']
    .map((part) => cache.get(`CMAKE_CACHE_${part}_VERSION`)?.text)
    .join('.');
  const files = path.join(buildDirectory, 'CMakeFiles');
  if (await statOf(path.join(files, version))) return path.join(files, version);
  const names = await fs.readdir(files).catch(() => []);
  return path.join(files, names.find((name) => name.startsWith(`${version}-`)) ?? version);
}

async function wantedCompiler(
  language: string,
  { cache, configure: { environment } }: BuildSetup,
): Promise<{ name: string; words: readonly string[] } | undefined> {
  const entry = `CMAKE_${language}_COMPILER`;
  const list = cache.get(entry)?.value.text;
  if (list) return { name: entry, words: wordsOfList(list) };
  const name = compilerVariables[language] ?? '';
  const command = environment.changes.get(name)?.value?.trim();
  if (!command) return undefined;
  return {
    name,
    words: (await findProgram(command, environment.variables)) ? [command] : command.split(/\s+/),
  };
}

/** A list is a compiler followed by its arguments, which CMake keeps as one text. */
function wordsOfList(list: string): string[] {
  const [program = '', ...args] = list.split(';');
  return [program, ...args.flatMap((arg) => arg.split(/\s+/)).filter(Boolean)];
}

async function isSameCompiler(
  a: readonly string[],
  b: readonly string[],
  environment: Environment,
): Promise<boolean> {
  const matches = await Promise.all(
    a.map(async (word, index) => word === b[index] || isSameProgram(word, b[index] ?? '', environment)),
  );
  return a.length === b.length && !matches.includes(false);
}

async function isSameProgram(a: string, b: string, environment: Environment): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((name) => findProgram(name, environment)));
  if (!first || !second || !(await isSameFile(first, second))) return false;
  // Clang takes its target and its dialect from the name that it is called by.
  const behavesByName =
    WRAPPER.test(path.basename(await realPathOf(first))) ||
    [first, second].some((file) => /clang-cl|-clang/i.test(path.basename(file)));
  return !behavesByName || path.basename(first) === path.basename(second);
}

/** CMake looks for a relative toolchain file in the build directory, then in the source directory. */
async function isSameToolchainFile(a: string, b: string, setup: BuildSetup): Promise<boolean> {
  if (a === '' || b === '') return a === b;
  for (const base of [setup.buildDirectory, setup.sourceDirectory]) {
    if (await isSameFile(path.resolve(base, a), path.resolve(base, b))) return true;
  }
  return false;
}
