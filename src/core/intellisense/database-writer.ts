import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { messageOf, openSetting, UserError } from '../system/errors';
import { isSameFile, stampOf, unlessMissing } from '../system/files';
import type { Log } from '../system/host';
import type { DatabaseExport } from './database-exports';

/** Writes compile commands only when they differ, since every write makes clangd look at all files again. */
export class DatabaseWriter {
  /** For each destination, the state of the files after the last attempt. A failure is thus told once. */
  private readonly stamps = new Map<string, string>();

  constructor(private readonly log: Pick<Log, 'info' | 'warn'>) {}

  async update(request: DatabaseExport): Promise<void> {
    const { setting, destination, databases } = request;
    const sources = JSON.stringify([databases, await Promise.all(databases.map(stampOf))]);
    if (this.stamps.get(destination) === sources + (await stampOf(destination))) return;
    try {
      await this.write(request);
    } catch (error) {
      throw new UserError(
        `Cannot write ${destination}, which ${setting} names: ${messageOf(error)}`,
        openSetting(setting),
      );
    } finally {
      this.stamps.set(destination, sources + (await stampOf(destination)));
    }
  }

  private async write({ setting, destination, databases }: DatabaseExport): Promise<void> {
    if ((await Promise.all(databases.map((database) => isSameFile(database, destination)))).includes(true)) {
      if (databases.length === 1) return;
      throw new Error('CMake writes that file itself. Name another.');
    }
    const existing = await unlessMissing(fs.lstat(destination));
    if (existing?.isDirectory()) throw new Error('It is a folder. Add the name of a file.');
    // Such a link usually leads into another build directory, whose own commands would be lost.
    if (existing?.isSymbolicLink()) throw new Error('It is a link. Delete it, or name another file.');

    const texts = [];
    for (const database of databases) {
      const text = await unlessMissing(fs.readFile(database, 'utf8'));
      if (text !== undefined) texts.push(text);
      else
        this.log.warn(
          `${setting} needs ${database}, which takes CMAKE_EXPORT_COMPILE_COMMANDS and a Ninja or Makefile generator.`,
        );
    }
    const text = texts.length > 1 ? joinLists(texts) : texts[0];
    if (text === undefined || text === (await unlessMissing(fs.readFile(destination, 'utf8')))) return;
    await fs.mkdir(path.dirname(destination), { recursive: true });
    await writeFileAtomic(destination, text);
    this.log.info(`Wrote the compile commands to ${destination}.`);
  }
}

/** Joins JSON arrays as text. They can be a hundred megabytes, and parsing those would stall the editor. */
function joinLists(lists: readonly string[]): string {
  const items = lists.map((list) => list.trim().slice(1, -1).trim()).filter((inner) => inner !== '');
  return `[\n${items.join(',\n')}\n]\n`;
}
