import fs from 'node:fs/promises';
import path from 'node:path';
import type { CacheValue } from '../settings/cache-entries';
import type { Generator } from '../setup/generator';
import { messageOf, UserError } from '../system/errors';
import { unlessMissing } from '../system/files';

export const CACHE_FILE = 'CMakeCache.txt';

export type CacheFile = ReadonlyMap<string, CacheValue>;

/** One `NAME:TYPE=value` line, with the comment above it. */
export interface CacheRecord extends CacheValue {
  readonly name: string;
  readonly help: string;
}

const ENTRY = /^[ \t]*(?:"([^"]*)"|([^=:]*))(?::([^=]*))?=(.*)$/s;

/** Reads the cache itself, which exists before any file-api reply does. */
export async function readCacheFile(buildDirectory: string): Promise<CacheFile | undefined> {
  const text = await readCacheText(buildDirectory);
  return text === undefined ? undefined : parseCacheFile(text);
}

export function readCacheText(buildDirectory: string): Promise<string | undefined> {
  const file = path.join(buildDirectory, CACHE_FILE);
  return unlessMissing(fs.readFile(file, 'utf8')).catch((error: unknown) => {
    throw new UserError(
      `${file} cannot be read (${messageOf(error)}). Check its permissions, or choose another build directory.`,
    );
  });
}

export function parseCacheFile(text: string): CacheFile {
  return new Map(parseCacheRecords(text).map(({ name, type, text }) => [name, { type, text }]));
}

export function parseCacheRecords(text: string): CacheRecord[] {
  const records = [];
  let help = '';
  for (const line of text.split(/\r?\n/)) {
    const [, comment] = /^\s*\/\/(.*)$/s.exec(line) ?? [];
    if (comment !== undefined) {
      // CMake wraps long help before a space, and starts a line with "\n" where the text itself breaks.
      help += comment.replace(/^\\n/, '\n');
      continue;
    }
    const [, quotedName, name = quotedName, type = '', value = ''] = ENTRY.exec(line) ?? [];
    if (name !== undefined && !/^\s*#/.test(line)) {
      // CMake quotes a value to protect the spaces at its end.
      records.push({ name, type, text: value.trimEnd().replace(/^'(.*)'$/s, '$1'), help });
    }
    help = '';
  }
  return records;
}

export function generatorOf(cache: CacheFile): Generator | undefined {
  const [name, extra, platform, toolset] = [
    'GENERATOR',
    'EXTRA_GENERATOR',
    'GENERATOR_PLATFORM',
    'GENERATOR_TOOLSET',
  ]
    .map((key) => cache.get(`CMAKE_${key}`)?.text)
    .map((text) => (text === '' ? undefined : text));
  return name === undefined ? undefined : { name: extra ? `${extra} - ${name}` : name, platform, toolset };
}

/** Whether CMake began to write it, and stopped before its own entries or inside the name of one. */
export function isCutShort(text: string): boolean {
  if (!text.startsWith('# This is the CMakeCache file.')) return false;
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  return !text.includes('\nCMAKE_HOME_DIRECTORY:') || !/^\s*(?:$|#|\/\/)|=/.test(lastLine);
}

export function sourceDirectoryOf(cache: CacheFile): string | undefined {
  return cache.get('CMAKE_HOME_DIRECTORY')?.text;
}
