import { isUtf8 } from 'node:buffer';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { messageOf } from '../system/errors';
import { unlessMissing } from '../system/files';
import type { Location } from '../system/location';
import { DocumentError, locationAt } from './document';

export const MAX_MEGABYTES = 16;
export const UNKNOWN = '\uFFFD';

export interface TextFile {
  readonly file: string;
  readonly text: string;
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be';
}

/** Reads a file as people save it: UTF-8 or UTF-16, with a byte-order mark or without. */
export async function readTextFile(file: string): Promise<TextFile | undefined> {
  const source = await decodeFile(file);
  // A code page cannot be told from its bytes, and a wrong guess would silently change a path.
  if (source?.isInCodePage) throw undecodable(locationAt(file, source.text, source.text.indexOf(UNKNOWN)));
  return source;
}

/** In a file that has a code page, what is not UTF-8 becomes `UNKNOWN`. Such a text must never be written back. */
export async function decodeFile(file: string): Promise<(TextFile & { isInCodePage: boolean }) | undefined> {
  const bytes = await readBytes(file).catch((error: unknown) => {
    throw new DocumentError({ file, line: 1 }, `The file cannot be read: ${messageOf(error)}`);
  });
  if (!bytes) return undefined;

  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw undecodable(locationAt(file, text, text.indexOf('\0')));
  return { file, text, encoding, isInCodePage: encoding === 'utf-8' && !isUtf8(bytes) };
}

export function undecodable(location: Location): DocumentError {
  return new DocumentError(location, 'This character is neither UTF-8 nor UTF-16. Save the file as UTF-8.');
}

async function readBytes(file: string): Promise<Buffer | undefined> {
  const stats = await unlessMissing(fs.stat(file));
  if (!stats) return undefined;
  if (!stats.isFile()) throw new Error('it is not a regular file.');
  if (stats.size > MAX_MEGABYTES * 1024 * 1024) {
    throw new Error(`it is larger than the limit of ${MAX_MEGABYTES} MB.`);
  }
  return unlessMissing(fs.readFile(file));
}

/** These formats start with an ASCII character, so a zero byte shows UTF-16 where no mark does. */
function encodingOf([first, second]: Buffer): TextFile['encoding'] {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/** Lends `use` a file with this text, for a tool to read, and deletes it afterwards. */
export async function withTemporaryFile<T>(
  name: string,
  text: string,
  use: (file: string) => Promise<T>,
): Promise<T> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'cmake-workbench-'));
  try {
    const file = path.join(folder, name);
    await fs.writeFile(file, text);
    return await use(file);
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}
