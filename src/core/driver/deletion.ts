// All that the product deletes in a build directory, and the proof that it takes.
import fs from 'node:fs/promises';
import path from 'node:path';
import { openOrigin } from '../settings/origin';
import type { Workspace } from '../settings/workspace';
import type { BuildSetup } from '../setup/build-setup';
import { baseNameOf } from '../setup/generator';
import { mapInSlices } from '../system/async';
import { UserError } from '../system/errors';
import { contains, isSameFile, realPathOf, unlessMissing } from '../system/files';
import type { Host } from '../system/host';
import { captureProcess } from '../system/process';
import { CACHE_COPIES } from './cache-copy';
import { CACHE_FILE, generatorOf, readCacheFile, sourceDirectoryOf } from './cache-file';
import { readTargetDetails } from './file-api/target-details';
import type { Snapshot } from './snapshot';

/** Retries, because virus scanners on Windows hold files open for a moment. */
const wholly = { recursive: true, force: true, maxRetries: 3 };
const SIGNS_OF_SOURCES = ['CMakeLists.txt', '.git', '.hg', '.svn'];
/** A repository tracks these only so that the empty build directory exists. */
const PLACEHOLDERS = ['.gitignore', '.gitkeep', '.keep'];
const CMAKES_OWN = [CACHE_FILE, 'CMakeFiles', 'cmake_install.cmake', '.cmake', '_deps'];

export async function deleteCache(buildDirectory: string): Promise<void> {
  await fs.rm(path.join(buildDirectory, CACHE_FILE), { force: true });
  await fs.rm(path.join(buildDirectory, 'CMakeFiles'), wholly);
}

/**
 * FetchContent and ExternalProject keep caches of their own. CMake refuses those that were moved or are for
 * another generator, so they have to go with the main one.
 */
export async function deleteUnusableSubBuildCaches({ buildDirectory, generator }: BuildSetup): Promise<void> {
  const foldersIn = async (parent: string, suffix: string): Promise<string[]> =>
    (await namesIn(parent)).filter((name) => name.endsWith(suffix)).map((name) => path.join(parent, name));
  const prefixes = await foldersIn(buildDirectory, '-prefix');
  const subBuilds = [
    ...(await foldersIn(path.join(buildDirectory, '_deps'), '-subbuild')),
    ...(await Promise.all(prefixes.map((prefix) => foldersIn(path.join(prefix, 'src'), '-build')))).flat(),
  ];
  for (const directory of subBuilds) {
    const cache = await readCacheFile(directory);
    if (!cache) continue;
    const isMoved = !(await isSameFile(cache.get('CMAKE_CACHEFILE_DIR')?.text ?? directory, directory));
    // FetchContent gives plain Ninja to the downloads of a multi-config project.
    const family = (name = ''): string => baseNameOf(name).replace(' Multi-Config', '');
    if (isMoved || family(generatorOf(cache)?.name) !== family(generator.value.name))
      await deleteCache(directory);
  }
}

/**
 * The names that were in a directory before its first configure. Where that was not ours, they are told from the
 * times at which the files were created. The answer is recorded, since deleting the cache blurs those.
 */
export async function namesFoundIn(buildDirectory: string): Promise<string[]> {
  const createdAt = async (name: string): Promise<number | undefined> => {
    const stats = await fs.lstat(path.join(buildDirectory, name)).catch(() => undefined);
    return stats && (stats.birthtimeMs || stats.mtimeMs);
  };
  const [files = Infinity, install = Infinity, query = Infinity] = await Promise.all(
    ['CMakeFiles', 'cmake_install.cmake', '.cmake/api'].map(createdAt),
  );
  // `rm -r *` spares .cmake, so that counts only in a tree which has outlived its first CMakeFiles.
  const firstConfigure = install < files ? Math.min(install, query) : files;
  const names = (await namesIn(buildDirectory)).filter((name) => !CMAKES_OWN.includes(name));
  const times = await Promise.all(names.map(createdAt));
  return names.filter((_, index) => (times[index] ?? 0) <= firstConfigure);
}

interface Proof {
  readonly workspace: Workspace;
  readonly setup: BuildSetup;
  readonly snapshot: Snapshot | undefined;
  /** See `namesFoundIn`. */
  readonly found: readonly string[];
}

/** A sentence on why the directory may not be emptied, with the remedy. */
export async function refusalToEmpty(proof: Proof): Promise<UserError | undefined> {
  const { buildDirectory, buildDirectoryOrigin: origin, sourceDirectory } = proof.setup;
  const directory = await realPathOf(buildDirectory);
  // Our lock lies in .cmake.
  const names = (await namesIn(directory)).filter(
    (name) => name !== '.cmake' && !PLACEHOLDERS.includes(name),
  );
  if (names.length === 0) return undefined;
  const refusal = (
    reason: string,
    advice = `Give the build a folder of its own in ${origin.label}, or delete this one yourself.`,
    remedy = openOrigin(origin),
  ): UserError => new UserError(`${buildDirectory} was not deleted, because ${reason}. ${advice}`, remedy);

  const precious = await preciousFolderIn(directory, proof);
  if (precious) return refusal(precious);
  const cache = await readCacheFile(directory);
  if (!cache) return refusal(`it holds no ${CACHE_FILE}`);
  const owner = sourceDirectoryOf(cache);
  if (!owner || !(await isSameFile(owner, sourceDirectory))) {
    const advice = 'If the project was moved, delete the cache and reconfigure.';
    return refusal(`its ${CACHE_FILE} is not this project's`, advice, { kind: 'cleanConfigure' });
  }
  const sign = SIGNS_OF_SOURCES.find((name) => names.includes(name));
  if (sign) return refusal(`it holds a ${sign}, as a folder of sources does`);
  const source = await ownSourceIn(directory, proof);
  if (source) return refusal(`it holds ${source}, a source of this project`);
  const tracked = await trackedFileIn(directory, proof.workspace.host);
  return tracked ? refusal(`it holds ${tracked}, which is under version control`) : undefined;
}

/** Only after `refusalToEmpty`. A link to the directory stays. Resolves to the names of the files that were kept. */
export async function emptyBuildDirectory(directory: string, found: readonly string[]): Promise<string[]> {
  const names = (await namesIn(directory)).filter((name) => !PLACEHOLDERS.includes(name));
  const generated = names.filter((name) => !found.includes(name) && !CMAKES_OWN.includes(name));
  // The cache and the record go last: if this is interrupted, the proof is still there for the next try.
  for (const name of [...generated, '_deps', '.cmake/api', CACHE_COPIES, 'cmake_install.cmake'])
    await fs.rm(path.join(directory, name), wholly);
  await deleteCache(directory);
  return names.filter((name) => found.includes(name));
}

async function namesIn(directory: string): Promise<string[]> {
  return (await unlessMissing(fs.readdir(directory))) ?? [];
}

async function preciousFolderIn(directory: string, { workspace, setup }: Proof): Promise<string | undefined> {
  const folders = [
    ['the source directory', setup.sourceDirectory],
    ['your home directory', workspace.host.home],
    ...workspace.allFolders().map((folder) => ['a workspace folder', folder.path] as const),
  ] as const;
  for (const [description, folder] of folders) {
    const real = await realPathOf(folder);
    if (contains(directory, real))
      return `it ${contains(real, directory) ? 'is' : 'contains'} ${description}`;
  }
  return undefined;
}

/**
 * CMake does not say which sources a configure has written or fetched. One is the project's own if it was there
 * before, or if a CMake file outside the directory names it, or its folder in a glob, by a path among the sources.
 */
async function ownSourceIn(
  directory: string,
  { setup, snapshot, found }: Proof,
): Promise<string | undefined> {
  if (!snapshot) return undefined;
  const spellings = [directory, setup.buildDirectory];
  const rootOf = (file: string): string | undefined => spellings.find((root) => contains(root, file));
  const sources = (
    await mapInSlices(snapshot.targets, (target) => readTargetDetails(snapshot, target)?.sources ?? [])
  )
    .flat()
    .filter(({ file, isGenerated }) => !isGenerated && rootOf(file));
  if (sources.length === 0) return undefined;

  const scripts = await Promise.all(
    snapshot.inputs
      .filter((file) => contains(setup.sourceDirectory, file) && !rootOf(file))
      .map(async (file) => ({
        folder: path.dirname(file),
        text: await fs.readFile(file, 'utf8').catch(() => ''),
      })),
  );
  const isNamed = (file: string): boolean =>
    scripts.some(({ folder, text }) =>
      [file, path.join(path.dirname(file), '*')].some((name) =>
        text.includes(path.relative(folder, name).replaceAll('\\', '/')),
      ),
    );
  for (const { file } of sources) {
    const name = path.relative(rootOf(file) ?? directory, file);
    const [top = ''] = name.split(path.sep);
    if (!CMAKES_OWN.includes(top) && (found.includes(top) || isNamed(file))) return name;
  }
  return undefined;
}

/** Without Git, or outside a repository, there is none. A dependency's own repository lies deeper, and is not asked. */
async function trackedFileIn(directory: string, host: Host): Promise<string | undefined> {
  const git = { command: 'git', args: ['ls-files', '-z'], cwd: directory, environment: host.environment };
  const answer = await captureProcess(host, git).catch(() => undefined);
  return answer?.stdout.split('\0').find((file) => file.trim() !== '' && !PLACEHOLDERS.includes(file));
}
