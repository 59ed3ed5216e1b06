import fs from 'node:fs/promises';
import { addBranch, addLine, type FileCoverage, noCoverageOf } from '../coverage/file-coverage';
import type { Settings } from '../settings/settings';
import { messageOf } from '../system/errors';
import { resolvePath } from '../system/files';

export type { FileCoverage };

/** Whether the project measures coverage in its own way, which then wins over ours. */
export function hasOwnCoverage(settings: Settings): boolean {
  const target = settings.get('preRunCoverageTarget') ?? settings.get('postRunCoverageTarget');
  return target !== null || settings.get('coverageInfoFiles').length > 0;
}

/** Adds up the lcov tracefiles that can be read. Relative names of sources start at `sourceDirectory`. */
export async function readCoverage(
  files: readonly string[],
  sourceDirectory: string,
  warn: (message: string) => void,
): Promise<FileCoverage[]> {
  const parser = new LcovParser(sourceDirectory);
  const read = [];
  for (const file of files) {
    try {
      for await (const line of (await fs.open(file)).readLines()) parser.read(line);
      read.push(file);
    } catch (error) {
      warn(
        `The coverage in ${file} cannot be read (${messageOf(error)}). Have cmake.postRunCoverageTarget write it, or correct cmake.coverageInfoFiles.`,
      );
    }
  }
  if (files.length === 0)
    warn(
      'There is no coverage to show until cmake.coverageInfoFiles names the lcov files that the project writes.',
    );
  else if (read.length > 0 && parser.files.size === 0)
    warn(
      `There are no lcov records in ${read.join(', ')}. Compile with coverage, and export it in lcov's format.`,
    );
  return [...parser.files.values()];
}

/** Knows the formats of lcov 1 and 2, and passes over lines that it does not understand. */
export class LcovParser {
  readonly files = new Map<string, FileCoverage>();
  private current: FileCoverage | undefined;
  /** From lcov 2.2 on, a function's place and its names are separate records, joined by an index. */
  private readonly functionLines = new Map<string, number>();

  constructor(private readonly sourceDirectory: string) {}

  read(text: string): void {
    const [, tag, fields = ''] = /^([A-Z]+):(.*)$/.exec(text.trim()) ?? [];
    if (tag === 'SF') this.begin(resolvePath(this.sourceDirectory, fields));
    else if (text.startsWith('end_of_record')) this.current = undefined;
    else if (this.current && tag) this.readRecord(this.current, tag, fields);
  }

  private begin(file: string): void {
    this.current = this.files.get(file) ?? noCoverageOf(file);
    this.files.set(file, this.current);
    this.functionLines.clear();
  }

  private readRecord(coverage: FileCoverage, tag: string, fields: string): void {
    const { functions } = coverage;
    const [first = '', second = '', ...rest] = fields.split(',');
    const line = countOf(first);
    // The name of a C++ function may have commas in it.
    const functionNamed = (...name: string[]): { line?: number; count: number } => {
      const entry = functions.get(name.join(',')) ?? { count: 0 };
      functions.set(name.join(','), entry);
      return entry;
    };

    if (tag === 'DA' && line > 0) {
      addLine(coverage, line, countOf(second));
    } else if (tag === 'BRDA' && line > 0) {
      addBranch(coverage, line, [second, ...rest.slice(0, -1)].join(','), countOf(rest.at(-1)));
    } else if (tag === 'FN' && line > 0) {
      const hasEndLine = /^\d+$/.test(second);
      functionNamed(...(hasEndLine ? rest : [second, ...rest])).line = line;
    } else if (tag === 'FNDA') {
      functionNamed(second, ...rest).count += countOf(first);
    } else if (tag === 'FNL' && countOf(second) > 0) {
      this.functionLines.set(first, countOf(second));
    } else if (tag === 'FNA') {
      const entry = functionNamed(...rest);
      entry.line ??= this.functionLines.get(first);
      entry.count += countOf(second);
    }
  }
}

/** A branch that was never reached has "-". */
function countOf(text = ''): number {
  return /^\d+$/.test(text) ? Number(text) : 0;
}
