import fs from 'node:fs/promises';
import path from 'node:path';
import { AsyncCache } from '../../core/system/async';
import { LISTS_FILE } from './source';

const SKIPPED_FOLDERS = ['node_modules', 'CMakeFiles', '.git', '.hg', '.svn', '.cache', '.venv'];
/** What a build in the source directory leaves among the sources. */
const GENERATED_FILE = /^(cmake_install|CTestTestfile|CPack(Source)?Config)\.cmake$/;

/** One look at the disk for the CMake files that people wrote. Links to folders are not followed. */
export class Scan {
  private readonly verdicts = new AsyncCache<boolean>();

  constructor(private readonly roots: readonly string[]) {}

  /** The files to index at or below a path. */
  async filesAt(place: string): Promise<string[]> {
    if (this.roots.includes(place)) return filesBelow(place);
    const name = path.basename(place);
    if (SKIPPED_FOLDERS.includes(name) || !(await this.isSearched(path.dirname(place)))) return [];
    return isListFile(name) ? [place] : filesBelow(place);
  }

  private isSearched(folder: string): Promise<boolean> {
    return this.verdicts.get(folder, async () => {
      const parent = path.dirname(folder);
      const isReached =
        this.roots.includes(folder) ||
        (parent !== folder &&
          !SKIPPED_FOLDERS.includes(path.basename(folder)) &&
          (await this.isSearched(parent)));
      return isReached && !isBuildDirectory(await fs.readdir(folder).catch(() => []));
    });
  }
}

async function filesBelow(folder: string): Promise<string[]> {
  const entries = await fs.readdir(folder, { withFileTypes: true }).catch(() => []);
  if (isBuildDirectory(entries.map(({ name }) => name))) return [];
  const found = await Promise.all(
    entries.map(async (entry) => {
      const place = path.join(folder, entry.name);
      if (!entry.isDirectory()) return isListFile(entry.name) ? [place] : [];
      return SKIPPED_FOLDERS.includes(entry.name) ? [] : filesBelow(place);
    }),
  );
  return found.flat();
}

function isListFile(name: string): boolean {
  return name === LISTS_FILE || (name.endsWith('.cmake') && !GENERATED_FILE.test(name));
}

/** CMakeFiles counts too, because the cache is written only when the first configure ends. */
function isBuildDirectory(names: readonly string[]): boolean {
  return (names.includes('CMakeCache.txt') || names.includes('CMakeFiles')) && !names.includes(LISTS_FILE);
}
