import fs from 'node:fs/promises';
import path from 'node:path';
import { messageOf, UserError } from '../system/errors';
import { statOf } from '../system/files';

export interface NewFile {
  /** Relative, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

type Undo = () => Promise<void>;

export function fileOfLines(relativePath: string, lines: readonly string[]): NewFile {
  return { path: relativePath, text: `${lines.join('\n')}\n` };
}

/** Rejects, naming everything that is in the way, unless files can be created at all these paths. */
export async function assertVacant(directory: string, relativePaths: readonly string[]): Promise<void> {
  const found = await Promise.all(relativePaths.map((file) => obstacleAt(path.join(directory, file))));
  const obstacles = new Set(
    found.flatMap((file) => (file === undefined ? [] : [path.relative(directory, file) || file])),
  );
  if (obstacles.size === 0) return;
  throw new UserError(
    `Quick Start overwrites nothing, and ${directory} already has ${[...obstacles].join(', ')}. Move ${obstacles.size > 1 ? 'them' : 'it'} away, or use another folder.`,
  );
}

/** Creates all the files, in order, or leaves the folder as it was. */
export async function createAll(directory: string, files: readonly NewFile[]): Promise<void> {
  await assertVacant(
    directory,
    files.map((file) => file.path),
  );
  const undos: Undo[] = [];
  try {
    for (const file of files) await createFile(path.join(directory, file.path), file.text, undos);
  } catch (error) {
    for (const undo of undos.reverse()) await undo().catch(() => undefined);
    throw new UserError(
      `Quick Start could not create the project, and has left nothing behind: ${messageOf(error)}`,
    );
  }
}

/** Anything at the path itself, even a broken link, or what is no folder on the way to it. */
async function obstacleAt(file: string, mayBeFolder = false): Promise<string | undefined> {
  const exists = await fs.lstat(file).then(Boolean, () => false);
  if (exists) return mayBeFolder && (await statOf(file))?.isDirectory() ? undefined : file;
  return path.dirname(file) === file ? undefined : obstacleAt(path.dirname(file), true);
}

async function createFile(file: string, text: string, undos: Undo[]): Promise<void> {
  await createFolder(path.dirname(file), undos);
  // Exclusively, in case the file has appeared since the check.
  const handle = await fs.open(file, 'wx');
  undos.push(() => fs.unlink(file));
  await handle.writeFile(text).finally(() => handle.close());
}

/** Level by level, so that undoing removes only empty folders of our own. */
async function createFolder(folder: string, undos: Undo[]): Promise<void> {
  if (path.dirname(folder) === folder || (await statOf(folder))) return;
  await createFolder(path.dirname(folder), undos);
  await fs.mkdir(folder);
  undos.push(() => fs.rmdir(folder));
}
