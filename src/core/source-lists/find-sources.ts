import fs from 'node:fs/promises';
import path from 'node:path';
import { sourceKindOf } from './source-kind';

/** The sources among files and below folders. Hidden folders, build directories and links are not entered. */
export async function findSources(paths: readonly string[]): Promise<string[]> {
  const sources: string[] = [];
  const pending = [...paths];
  for (const entry of pending) {
    const stats = await fs.lstat(entry).catch(() => undefined);
    if (stats?.isDirectory()) {
      const names = path.basename(entry).startsWith('.')
        ? []
        : await fs.readdir(entry).catch((): string[] => []);
      if (!names.includes('CMakeCache.txt')) for (const name of names) pending.push(path.join(entry, name));
    } else if (stats && sourceKindOf(entry)) {
      sources.push(entry);
    }
  }
  return sources;
}
