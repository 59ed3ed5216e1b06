import { type Stats, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { systemCodeOf } from './errors';

/** Resolves to `undefined` where the file or one of its folders does not exist. */
export async function unlessMissing<T>(access: Promise<T>): Promise<T | undefined> {
  try {
    return await access;
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** `undefined` for a path that cannot be examined, whatever the reason. */
export function statOf(file: string): Promise<Stats | undefined> {
  return fs.stat(file).catch(() => undefined);
}

/** As `statOf`, at a tenth of its cost, for where there are hundreds of files. It blocks. */
export function statNow(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export async function isFile(file: string): Promise<boolean> {
  return (await statOf(file))?.isFile() ?? false;
}

/** A text that changes whenever the file is written, replaced, created or deleted. */
export async function stampOf(file: string): Promise<string> {
  const stats = await statOf(file);
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : 'missing';
}

/** The path with links resolved, as far as it exists. */
export async function realPathOf(file: string): Promise<string> {
  try {
    return await fs.realpath(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(await realPathOf(parent), path.basename(file));
  }
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  return a === b || path.relative(await realPathOf(a), await realPathOf(b)) === '';
}

/** Whether `inner` is `folder` or lies below it. Links are not followed. */
export function contains(folder: string, inner: string): boolean {
  const relative = path.relative(folder, inner);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** CMake reads a backslash as an escape, so Windows paths are given to it with forward slashes. */
export function toCMakePath(file: string, platform: NodeJS.Platform): string {
  return platform === 'win32' ? file.replaceAll('\\', '/') : file;
}

/** VS Code spells a drive `c:`, while CMake and terminals spell it `C:`. Paths may be anywhere in the text. */
export function withLowerCaseDrives(text: string): string {
  return text.replace(/[A-Z]:[\\/]/g, (drive) => drive.toLowerCase());
}

/** Like `path.resolve`, but spelled as VS Code would, so that the result can be compared with its paths. */
export function resolvePath(...parts: readonly string[]): string {
  const file = path.resolve(...parts);
  return process.platform === 'win32' ? withLowerCaseDrives(file) : file;
}
