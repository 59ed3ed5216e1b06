import fs from 'node:fs/promises';
import path from 'node:path';

/** The kinds of object that we ask for, with their major versions. */
export const objectVersions = { codemodel: 2, cache: 2, cmakeFiles: 1, toolchains: 1 };

export function replyDirectoryOf(buildDirectory: string): string {
  return path.join(buildDirectory, '.cmake', 'api', 'v1', 'reply');
}

/** The query stays in place, so that a configure outside the editor answers it too. */
export async function writeQuery(buildDirectory: string): Promise<void> {
  const folder = path.join(buildDirectory, '.cmake', 'api', 'v1', 'query', 'client-cmake-workbench');
  await fs.mkdir(folder, { recursive: true });
  await Promise.all(
    Object.entries(objectVersions).map(([kind, version]) =>
      fs.writeFile(path.join(folder, `${kind}-v${version}`), ''),
    ),
  );
}
