import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod';
import { AsyncCache } from '../../core/system/async';
import { messageOf } from '../../core/system/errors';
import type { Host } from '../../core/system/host';
import type { CMakeLocation } from '../protocol';
import { type Manual, manualSchema } from './entries';
import { Help } from './help';
import { readManual } from './read-manual';

/** Raise it whenever the same CMake would give other entries. */
const FORMAT = 1;
const storedSchema = z.object({ format: z.literal(FORMAT), manual: manualSchema });

/** The help of each CMake version: asked for once, and then kept on disk. */
export class HelpLibrary {
  private readonly loaded = new AsyncCache<Help>();
  private readonly life = new AbortController();

  constructor(
    private readonly host: Host,
    private readonly folder: string,
    private readonly warn: (message: string) => void,
  ) {}

  async helpOf(cmake: CMakeLocation | null): Promise<Help> {
    if (!cmake) return new Help();
    return this.loaded.get(`${cmake.version} ${cmake.path}`, async () => {
      const file = path.join(this.folder, `cmake-${cmake.version}.json`);
      return new Help((await readStored(file)) ?? (await this.fetch(cmake, file)));
    });
  }

  dispose(): void {
    this.life.abort();
  }

  private async fetch(cmake: CMakeLocation, file: string): Promise<Manual | undefined> {
    let manual: Manual | undefined;
    try {
      manual = await readManual(this.host, cmake.path, this.life.signal);
      await fs.mkdir(this.folder, { recursive: true });
      await writeFileAtomic(file, JSON.stringify({ format: FORMAT, manual }));
    } catch (error) {
      const verb = manual ? 'stored' : 'read';
      if (!this.life.signal.aborted)
        this.warn(`The help of CMake ${cmake.version} could not be ${verb}: ${messageOf(error)}`);
    }
    return manual;
  }
}

/** A file that is missing, damaged or of another format is simply made anew. */
async function readStored(file: string): Promise<Manual | undefined> {
  try {
    return storedSchema.parse(JSON.parse(await fs.readFile(file, 'utf8'))).manual;
  } catch {
    return undefined;
  }
}
