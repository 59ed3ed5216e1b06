import fs from 'node:fs/promises';
import path from 'node:path';
import type { CacheValue } from '../setup/cache-entries';
import type { Generator } from '../setup/generator';
import { unlessMissing } from '../system/files';

export const CACHE_FILE = 'CMakeCache.txt';

export type CacheFile = ReadonlyMap<string, CacheValue>;

const ENTRY = /^[ \t]*(?:"([^"]*)"|([^=:]*))(?::([^=]*))?=(.*)$/s;

/** Reads the cache itself, which exists before any file-api reply does. */
export async function readCacheFile(buildDirectory: string): Promise<CacheFile | undefined> {
  const text = await unlessMissing(fs.readFile(path.join(buildDirectory, CACHE_FILE), 'utf8'));
  return text === undefined ? undefined : parseCacheFile(text);
}

export function parseCacheFile(text: string): CacheFile {
  const entries = new Map<string, CacheValue>();
  for (const line of text.split('\n')) {
    if (/^\s*(#|\/\/|$)/.test(line)) continue;
    const [, quotedName, name = quotedName, type = '', value = ''] = ENTRY.exec(line) ?? [];
    // CMake quotes a value to protect the spaces at its end.
    if (name !== undefined) entries.set(name, { type, text: value.trimEnd().replace(/^'(.*)'$/s, '$1') });
  }
  return entries;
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

export function sourceDirectoryOf(cache: CacheFile): string | undefined {
  return cache.get('CMAKE_HOME_DIRECTORY')?.text;
}
