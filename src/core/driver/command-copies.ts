// Neither Ninja nor Make remembers the commands that it ran, so the files that hold them are kept, to tell later
// which flag has changed. CMake replaces such a file and never writes into it, so a hard link is all it takes.
import { copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { BuildSetup } from '../setup/build-setup';
import { mapInSlices } from '../system/async';
import { statNow } from '../system/files';
import { digestOf } from '../system/text';
import { recordFileOf } from './configure-record';

/** In CMakeFiles, so that whoever deletes the cache deletes these too. */
const FOLDER = 'CMakeFiles/cmake-workbench-commands';
/** How many sets are kept. One that was only configured serves a build that runs in a terminal. */
const LIMITS = { built: 3, configured: 1 };

/** Writing the record changes CMakeFiles too, perhaps a tick of the clock later. */
const TICK_MS = 10;

export interface CommandCopy {
  /** Ninja's files are where they were in the build directory. For those of Make, see `nameOfCopy`. */
  readonly directory: string;
  /** When CMake wrote them. */
  readonly generatedAt: number;
  readonly state: keyof typeof LIMITS;
}

/** The newest come first. */
export function commandCopiesIn(buildDirectory: string): CommandCopy[] {
  const folder = path.join(buildDirectory, FOLDER);
  return (statNow(folder)?.isDirectory() ? readdirSync(folder) : [])
    .filter((name) => /^(built|configured)-\d+$/.test(name))
    .map((name): CommandCopy => ({
      directory: path.join(folder, name),
      generatedAt: Number(name.split('-')[1]),
      state: name.startsWith('built') ? 'built' : 'configured',
    }))
    .sort((a, b) => b.generatedAt - a.generatedAt);
}

/** Make has files for each target, which are kept without their folders. */
export function nameOfCopy(buildDirectory: string, file: string): string {
  const name = path.relative(buildDirectory, file);
  return name.endsWith('.ninja') ? name : digestOf(name);
}

/** Whether the build tool has run since the last configure of ours, whoever started it. */
export function wasBuiltSinceConfigure(buildDirectory: string): boolean {
  // Ninja appends to its log. Make keeps its progress in a folder that it makes in CMakeFiles.
  const trace =
    statNow(path.join(buildDirectory, '.ninja_log')) ?? statNow(path.join(buildDirectory, 'CMakeFiles'));
  return (trace?.mtimeMs ?? 0) > (statNow(recordFileOf(buildDirectory))?.ctimeMs ?? 0) + TICK_MS;
}

/** It never fails: without a copy, an explanation only says less. */
export async function copyCommands(
  { buildDirectory, generator }: BuildSetup,
  state: keyof typeof LIMITS,
): Promise<void> {
  const isNinja = generator.value.name.includes('Ninja');
  // With two files for each target, it would slow down every configure.
  if (state === 'configured' && !isNinja) return;
  const top = statNow(path.join(buildDirectory, isNinja ? 'build.ninja' : 'Makefile'));
  const set = top && path.join(buildDirectory, FOLDER, `${state}-${Math.floor(top.mtimeMs)}`);
  if (!set || statNow(set)) return;
  try {
    const files = isNinja ? ninjaFilesIn(buildDirectory) : makeFilesIn(buildDirectory);
    mkdirSync(path.join(set, 'CMakeFiles'), { recursive: true });
    await mapInSlices(files, (file) => link(file, path.join(set, nameOfCopy(buildDirectory, file))));
    const same = commandCopiesIn(buildDirectory).filter((copy) => copy.state === state);
    for (const { directory } of same.slice(LIMITS[state])) rmSync(directory, { recursive: true });
  } catch {
    // The disk is full, or CMake has not finished its files.
  }
}

function ninjaFilesIn(buildDirectory: string): string[] {
  return [buildDirectory, path.join(buildDirectory, 'CMakeFiles')].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.ninja'))
      .map((name) => path.join(folder, name)),
  );
}

function makeFilesIn(buildDirectory: string): string[] {
  const listed = readFileSync(path.join(buildDirectory, 'CMakeFiles', 'TargetDirectories.txt'), 'utf8');
  return (listed.match(/.+/g) ?? []).flatMap((folder) => [`${folder}/flags.make`, `${folder}/link.txt`]);
}

function link(file: string, copy: string): void {
  if (!statNow(file)) return;
  try {
    linkSync(file, copy);
  } catch {
    copyFileSync(file, copy);
  }
}
