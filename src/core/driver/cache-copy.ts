// What is saved of a cache that goes though nobody asked for that.
import fs from 'node:fs/promises';
import path from 'node:path';
import { meanTheSame } from '../settings/cache-entries';
import type { BuildSetup } from '../setup/build-setup';
import { digestOf } from '../system/text';
import {
  type CacheFile,
  type CacheRecord,
  parseCacheFile,
  parseCacheRecords,
  readCacheFile,
} from './cache-file';
import type { ConfigureRecord } from './configure-record';
import { selectsToolchain } from './toolchain';

/** In the build directory. */
export const CACHE_COPIES = '.cmake/workbench';
/** The help that CMake gives to a `-D` which the project does not declare. */
export const NO_HELP = 'No help, variable specified on the command line.';

export interface ReplacedCache {
  readonly buildDirectory: string;
  readonly copy: string;
  /** The entries that the user had set by hand, and that the new cache lacks or has otherwise. */
  readonly lostEntries: readonly string[];
  /** For `cmake -C`: it sets those entries again. */
  readonly script: string;
}

/** Resolves to the path of the copy. */
export async function copyCache(buildDirectory: string, text: string): Promise<string> {
  const file = path.join(
    buildDirectory,
    CACHE_COPIES,
    `CMakeCache-${new Date().toISOString().replace(/[:.]/g, '-')}.txt`,
  );
  await fs.mkdir(path.dirname(file), { recursive: true });
  await fs.writeFile(file, text);
  return file;
}

/** Compares the old cache with the one that has replaced it, and writes the script that carries entries over. */
export async function describeReplacement(
  { text, copy, record }: { text: string; copy: string; record: ConfigureRecord | undefined },
  setup: BuildSetup,
): Promise<ReplacedCache> {
  const { buildDirectory } = setup;
  const now: CacheFile = (await readCacheFile(buildDirectory)) ?? new Map();
  const old = parseCacheFile(text);
  const lost = parseCacheRecords(text).filter((entry) => {
    const fresh = now.get(entry.name);
    const isSetAgain = setup.cache.has(entry.name) || (fresh !== undefined && meanTheSame(fresh, entry));
    return !isSetAgain && isSetByHand(entry, old, record, fresh !== undefined);
  });
  const script = copy.replace(/\.txt$/, '.cmake');
  const lines = lost.map(({ name, type, text: value, help }) => {
    const words = [
      quoteForCMake(name),
      quoteForCMake(value),
      'CACHE',
      type === 'UNINITIALIZED' ? 'STRING' : type,
      quoteForCMake(help),
    ];
    return `set(${words.join(' ')} FORCE)\n`;
  });
  if (lines.length > 0) await fs.writeFile(script, lines.join(''));
  return { buildDirectory, copy, script, lostEntries: lost.map(({ name }) => name) };
}

/** What makes another directory like this one, beyond the setup: its toolchain, and what the user has set. */
export function entriesChosenIn(text: string, record: ConfigureRecord | undefined): CacheRecord[] {
  const cache = parseCacheFile(text);
  return parseCacheRecords(text).filter((entry) =>
    selectsToolchain(entry.name)
      ? isUsers(entry.type) && !/^$|NOTFOUND$/.test(entry.text)
      : isSetByHand(entry, cache, record, true),
  );
}

/** `record.written` after a configure that turned `before` into `after`. */
export function digestsOfWritten(
  before: CacheFile | undefined,
  after: CacheFile | undefined,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const changed = [...(after ?? [])].filter(
    ([name, { type, text }]) => isUsers(type) && before?.get(name)?.text !== text,
  );
  return { ...earlier, ...Object.fromEntries(changed.map(([name, { text }]) => [name, digestOf(text)])) };
}

export function quoteForCMake(text: string): string {
  return `"${text.replace(/["$@\\]/g, '\\$&')}"`;
}

function isUsers(type: string): boolean {
  return type !== 'INTERNAL' && type !== 'STATIC';
}

/** Known for an entry that a configure of ours wrote. For the others, CMake's traces have to do. */
function isSetByHand(
  { name, type, text, help }: CacheRecord,
  old: CacheFile,
  record: ConfigureRecord | undefined,
  hasOtherDefault: boolean,
): boolean {
  if (!isUsers(type) || selectsToolchain(name) || name.endsWith('_COMPILER_ARG1')) return false;
  const ours = record?.written?.[name] ?? record?.cache[name];
  if (ours !== undefined) return ours !== digestOf(text);
  // CMake 4.4 has help of its own for the names that it knows.
  if (help === NO_HELP || type === 'UNINITIALIZED' || old.has(`${name}-MODIFIED`)) return true;
  if (!hasOtherDefault || text === '' || text.endsWith('NOTFOUND')) return false;
  // Advanced entries are mostly what CMake found for the old toolchain. Flags are empty unless someone sets them.
  const isOwnFlags = /^CMAKE_\w+_FLAGS$/.test(name) && !old.has('CMAKE_TOOLCHAIN_FILE');
  return isOwnFlags || !old.has(`${name}-ADVANCED`);
}
