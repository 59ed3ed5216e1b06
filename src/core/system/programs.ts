import path from 'node:path';
import which from 'which';
import type { Environment } from './environment';

/** The folders of PATH, in order. */
export function searchPathOf(environment: Environment): string[] {
  return (environment.get('PATH') ?? '')
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter((folder) => folder !== '');
}

/** Finds a program by name on the environment's PATH, then in `fallbackFolders`. A path is only checked. */
export async function findProgram(
  name: string,
  environment: Environment,
  fallbackFolders: readonly string[] = [],
): Promise<string | undefined> {
  const folders = [...searchPathOf(environment), ...fallbackFolders];
  // Given an empty path, `which` would search this process's PATH instead.
  if (folders.length === 0 && !path.isAbsolute(name)) return undefined;
  const found = await which(name, {
    nothrow: true,
    path: folders.join(path.delimiter),
    pathExt: environment.get('PATHEXT'),
  });
  return found === null ? undefined : path.resolve(found);
}
