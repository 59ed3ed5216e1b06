import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { BuildSetup } from '../setup/build-setup';
import { digestOf } from '../system/text';

const digests = z.record(z.string(), z.string());

const recordSchema = z.object({
  version: z.literal(1),
  succeeded: z.boolean(),
  cmake: z.string(),
  arguments: z.string(),
  toolchainEnvironment: z.string(),
  cache: digests,
  environment: digests,
  /** For the command line, when it is given no kit or preset. */
  selection: z.record(z.string(), z.string().optional()).optional(),
  /** False for a cache that is kept though its toolchain was not chosen by the setup. */
  fitsToolchain: z.boolean().optional(),
  /** Each entry as a configure of ours left it. One that differs now was set by hand. */
  written: digests.optional(),
  /** The names that were in the build directory before its first configure. */
  found: z.array(z.string()).optional(),
});

/** The setup that a build directory was last configured with. It holds digests, since values may be secrets. */
export type ConfigureRecord = z.output<typeof recordSchema>;

export function recordOf(setup: BuildSetup, succeeded: boolean): ConfigureRecord {
  const { cmake, cache, configure } = setup;
  return {
    version: 1,
    succeeded,
    selection: setup.selection,
    cmake: digestOf([cmake.path, cmake.version]),
    arguments: digestOf(configure.extraArgs),
    toolchainEnvironment: setup.toolchainEnvironment[0],
    cache: Object.fromEntries([...cache].map(([name, { value }]) => [name, digestOf(value.text)])),
    environment: Object.fromEntries(
      [...configure.environment.changes].map(([name, { value }]) => [name, digestOf(value)]),
    ),
  };
}

/** Without a readable record the directory counts as configured by someone else, which loses nothing. */
export async function readRecord(buildDirectory: string): Promise<ConfigureRecord | undefined> {
  try {
    return recordSchema.parse(JSON.parse(await fs.readFile(recordFileOf(buildDirectory), 'utf8')));
  } catch {
    return undefined;
  }
}

export async function writeRecord(buildDirectory: string, record: ConfigureRecord): Promise<void> {
  const file = recordFileOf(buildDirectory);
  await fs.mkdir(path.dirname(file), { recursive: true });
  // On a full disk the old record must stay: without one, a failed configure would be forgotten.
  const draft = `${file}.tmp`;
  await fs.writeFile(draft, JSON.stringify(record));
  await fs.rename(draft, file);
}

/** In CMakeFiles, so that whoever deletes the cache deletes the record too. */
export function recordFileOf(buildDirectory: string): string {
  return path.join(buildDirectory, 'CMakeFiles', 'cmake-workbench.json');
}
