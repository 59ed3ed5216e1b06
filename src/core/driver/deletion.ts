import fs from 'node:fs/promises';
import path from 'node:path';
import { openSetting, UserError } from '../system/errors';
import { contains, isSameFile, realPathOf, unlessMissing } from '../system/files';
import { CACHE_FILE, readCacheFile, sourceDirectoryOf } from './cache-file';

/** Retries, because virus scanners on Windows hold files open for a moment. */
const wholly = { recursive: true, force: true, maxRetries: 3 };
const SIGNS_OF_SOURCES = ['CMakeLists.txt', '.git'];

export interface PreciousFolders {
  readonly sourceDirectory: string;
  readonly workspaceFolders: readonly string[];
  readonly home: string;
}

export async function deleteCache(buildDirectory: string): Promise<void> {
  await fs.rm(path.join(buildDirectory, CACHE_FILE), { force: true });
  await fs.rm(path.join(buildDirectory, 'CMakeFiles'), wholly);
}

/** Deletes all that is in a build directory, given proof that it is one. A link or mount point stays. */
export async function emptyBuildDirectory(buildDirectory: string, precious: PreciousFolders): Promise<void> {
  const directory = await realPathOf(buildDirectory);
  const names = (await unlessMissing(fs.readdir(directory))) ?? [];
  if (names.length === 0) return;

  const objection = await objectionTo(directory, names, precious);
  if (objection) {
    throw new UserError(
      `${buildDirectory} was not deleted, because ${objection}. Set cmake.buildDirectory to a folder of its own, or delete this one yourself.`,
      openSetting('cmake.buildDirectory'),
    );
  }
  // The cache goes last: if this is interrupted, the proof is still there for the next try.
  for (const name of [...names.filter((other) => other !== CACHE_FILE), CACHE_FILE]) {
    await fs.rm(path.join(directory, name), wholly);
  }
}

async function objectionTo(
  directory: string,
  names: readonly string[],
  precious: PreciousFolders,
): Promise<string | undefined> {
  const folders = [
    ['the source directory', precious.sourceDirectory],
    ['your home directory', precious.home],
    ...precious.workspaceFolders.map((folder) => ['a workspace folder', folder] as const),
  ] as const;
  for (const [description, folder] of folders) {
    const real = await realPathOf(folder);
    if (contains(directory, real))
      return `it ${contains(real, directory) ? 'is' : 'contains'} ${description}`;
  }

  const cache = await readCacheFile(directory);
  if (!cache) return `it holds no ${CACHE_FILE}`;
  const owner = sourceDirectoryOf(cache);
  if (!owner || !(await isSameFile(owner, precious.sourceDirectory)))
    return `its ${CACHE_FILE} is not this project's`;
  const sign = SIGNS_OF_SOURCES.find((name) => names.includes(name));
  return sign && `it holds a ${sign}, as a folder of sources does`;
}
