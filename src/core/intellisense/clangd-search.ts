import fs from 'node:fs/promises';
import path from 'node:path';
import type { Snapshot } from '../driver/snapshot';
import type { Project } from '../project/project';
import { contains, isFile, isSameFile } from '../system/files';
import { databaseIn, exportsDatabase } from './database-exports';

/** Whether clangd would miss the active compile commands, and nobody has made other arrangements for it. */
export async function clangdNeedsCopy(project: Project): Promise<boolean> {
  const { snapshot, sourceDirectory, workspace } = project;
  if (!snapshot || exportsDatabase(project)) return false;
  if (String(workspace.settings().written('clangd.arguments')).includes('-compile-commands-dir'))
    return false;
  if (!(await isFile(databaseIn(snapshot.buildDirectory)))) return false;

  // clangd searches upwards from a source file.
  for (let folder = sourceDirectory; ; folder = path.dirname(folder)) {
    if (await settlesSearch(folder, snapshot)) return false;
    const parent = path.dirname(folder);
    if (parent === folder || !contains(workspace.folder.path, parent)) return true;
  }
}

async function settlesSearch(folder: string, { buildDirectory }: Snapshot): Promise<boolean> {
  const findings = await Promise.all([
    isSameFile(path.join(folder, 'build'), buildDirectory),
    // Not followed: a link that leads nowhere yet is an arrangement too.
    fs.lstat(databaseIn(folder)).then(Boolean, () => false),
    isFile(path.join(folder, 'compile_flags.txt')),
    fs.readFile(path.join(folder, '.clangd'), 'utf8').then(
      (text) => /^[^#\n]*\bCompilationDatabase\s*:/m.test(text),
      () => false,
    ),
  ]);
  return findings.includes(true);
}
