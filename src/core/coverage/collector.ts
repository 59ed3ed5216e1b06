import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { CMakeDriver } from '../driver/cmake-driver';
import { readTargetDetails } from '../driver/file-api/target-details';
import type { Snapshot, Toolchain } from '../driver/snapshot';
import type { Workspace } from '../settings/workspace';
import { mapConcurrently, mapInSlices } from '../system/async';
import { UserError } from '../system/errors';
import { contains, resolvePath, statNow } from '../system/files';
import { addCoverage, type FileCoverage, noCoverageOf } from './file-coverage';
import { Gcov } from './gcov';
import type { UnitCoverage } from './gcov-output';
import { OwnFiles } from './own-files';

const READING = 'Reading coverage';

/** Reads the counters of one build directory. */
export class Collector {
  private constructor(
    private readonly driver: CMakeDriver,
    private readonly snapshot: Snapshot,
    private readonly tools: ReadonlyMap<string, Gcov>,
    private readonly compiled: ReadonlySet<string>,
    private readonly own: OwnFiles,
  ) {}

  /** Rejects if a tool is missing. */
  static async open(driver: CMakeDriver, { host, folder }: Workspace): Promise<Collector> {
    const { setup, snapshot } = driver;
    const tools = new Map<string, Gcov>();
    for (const { language, compiler } of snapshot?.toolchains.filter(isInstrumented) ?? [])
      tools.set(language, await Gcov.of(compiler, host, setup.build.environment.variables));
    if (!snapshot || tools.size === 0)
      throw new UserError('Coverage needs a project in C or C++, and a kit or preset with GCC or Clang.');

    const [compiled, listed] = [new Set<string>(), new Set<string>()];
    await mapInSlices(snapshot.targets, (target) => {
      for (const { file, compileGroup } of readTargetDetails(snapshot, target)?.sources ?? []) {
        // In a unity build, only the file that includes them has a compile group.
        if (compileGroup ?? /\.(c|cc|cpp|cxx)$/i.test(file)) compiled.add(file);
        if (contains(snapshot.sourceDirectory, target.sourceDirectory)) listed.add(file);
      }
    });
    const own = new OwnFiles(snapshot, [setup.sourceDirectory, folder.path], listed);
    return new Collector(driver, snapshot, tools, compiled, own);
  }

  /** Where the objects write their counters, whether or not they have yet. */
  async counterFiles(): Promise<string[]> {
    return (await this.notesIn(this.snapshot.buildDirectory)).map(countersOf);
  }

  /** The project's own files, each added up over all objects. None if no object with such a file has run. */
  async collect(warn: (message: string) => void): Promise<FileCoverage[]> {
    const { signal, progress } = this.driver.operation;
    const totals = new Map<string, FileCoverage>();
    const { buildDirectory } = this.snapshot;
    const all = await this.notesIn(buildDirectory);
    const batches = this.batchesOf(all.filter((notes) => hasRun(notes) || this.isOfCurrentTarget(notes)));
    const counted = new Set<string>();
    let done = 0;
    await mapConcurrently(batches, os.availableParallelism(), async ([tool, batch]) => {
      const units = await tool.read(batch, buildDirectory, signal).catch((error: unknown) => {
        if (signal.aborted || !(error instanceof UserError)) throw error;
        warn(`The coverage is incomplete. ${error.message}`);
        return [];
      });
      for (const [index, notes] of batch.entries()) {
        for (const coverage of await this.ownCoverageIn(notes, units[index])) {
          const total = totals.get(coverage.file) ?? noCoverageOf(coverage.file);
          totals.set(coverage.file, total);
          addCoverage(total, coverage);
          if (hasRun(notes)) counted.add(coverage.file);
        }
      }
      progress.report(READING, ++done / batches.length);
    });
    return counted.size > 0 ? [...totals.values()].sort((a, b) => a.file.localeCompare(b.file)) : [];
  }

  /** C and C++ may have different compilers. */
  private batchesOf(all: readonly string[]): [Gcov, string[]][] {
    const batches: [Gcov, string[]][] = [];
    for (const [language, tool] of this.tools) {
      const own = all.filter(
        (notes) => this.tools.size === 1 || notes.endsWith('.c.gcno') === (language === 'C'),
      );
      while (own.length > 0) batches.push([tool, own.splice(0, tool.batchSize)]);
    }
    return batches;
  }

  /** A build leaves the notes of old objects behind. One that has not run counts only if its sources are as they were. */
  private async ownCoverageIn(notes: string, unit: UnitCoverage | undefined): Promise<FileCoverage[]> {
    const files = unit ? this.placed(unit) : [];
    const own: FileCoverage[] = [];
    for (const coverage of files) {
      const file = coverage.lines.size > 0 && (await this.own.spell(coverage.file));
      if (file) own.push({ ...coverage, file });
    }
    if (hasRun(notes)) return own.filter(({ file }) => statNow(file));
    const builtAt = statNow(notes)?.mtimeMs ?? 0;
    const isFresh = own.every(({ file }) => (statNow(file)?.mtimeMs ?? Infinity) <= builtAt);
    return isFresh && files.some(({ file }) => this.compiled.has(file)) ? own : [];
  }

  private isOfCurrentTarget(notes: string): boolean {
    const { buildDirectory, targets, configuration, cache } = this.snapshot;
    const inner = path.relative(buildDirectory, notes);
    const [, name, next = ''] = /CMakeFiles[\\/]([^\\/]+)\.dir[\\/]([^\\/]+)/.exec(inner) ?? [];
    if (name === undefined) return true;
    const configurations = cache.get('CMAKE_CONFIGURATION_TYPES')?.text.split(';') ?? [];
    const isOtherConfiguration = next !== configuration && configurations.includes(next);
    return !isOtherConfiguration && targets.some((target) => target.name === name);
  }

  /** `-ffile-prefix-map` leaves names that start at the source directory. */
  private placed({ files, directory }: UnitCoverage): FileCoverage[] {
    const { buildDirectory, sourceDirectory } = this.snapshot;
    return files.map((coverage) => {
      const usual = resolvePath(buildDirectory, directory ?? '', coverage.file);
      const mapped = resolvePath(sourceDirectory, coverage.file);
      return { ...coverage, file: usual === mapped || statNow(usual) ? usual : mapped };
    });
  }

  private async notesIn(folder: string): Promise<string[]> {
    const found = [];
    for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) found.push(await this.notesIn(file));
      else if (entry.name.endsWith('.gcno')) found.push(file);
    }
    return found.flat();
  }
}

function hasRun(notes: string): boolean {
  return statNow(countersOf(notes)) !== undefined;
}

function countersOf(notes: string): string {
  return notes.replace(/gcno$/, 'gcda');
}

function isInstrumented({ language, compiler }: Toolchain): boolean {
  return ['C', 'CXX'].includes(language) && /^(GNU|(Apple)?Clang)$/.test(compiler.id ?? '');
}
