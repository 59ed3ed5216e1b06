// What gcov and llvm-cov say of one object file. The names of sources are as the compiler recorded them.
import { addBranch, addFunction, addLine, type FileCoverage, noCoverageOf } from './file-coverage';

export interface UnitCoverage {
  readonly files: readonly FileCoverage[];
  /** Where the compiler ran. */
  readonly directory?: string;
}

interface GcovJson {
  readonly current_working_directory?: string;
  readonly files: readonly {
    readonly file: string;
    readonly functions: readonly {
      readonly name: string;
      readonly demangled_name: string;
      readonly start_line: number;
      readonly execution_count: number;
    }[];
    readonly lines: readonly {
      readonly line_number: number;
      readonly count: number;
      readonly branches: readonly { readonly count: number }[];
    }[];
  }[];
}

/** A line of a template comes once for each instance. Those are added up, branch by branch. */
export function parseGcovJson(text: string): UnitCoverage {
  const json = JSON.parse(text) as GcovJson;
  const files = json.files.map(({ file, functions, lines }) => {
    const coverage = noCoverageOf(file);
    for (const { name, demangled_name: label, start_line: line, execution_count: count } of functions)
      addFunction(coverage, name, { line, label, count: sound(count) });
    for (const { line_number: line, count, branches } of lines.filter((one) => one.line_number > 0)) {
      addLine(coverage, line, sound(count));
      for (const [index, branch] of branches.entries())
        addBranch(coverage, line, `0,${index}`, sound(branch.count));
    }
    return coverage;
  });
  return { files, directory: json.current_working_directory };
}

/** Reads the annotated sources that `llvm-cov gcov -b -c -t` prints. */
export class GcovTextParser {
  /** By the notes file of their object. */
  readonly files = new Map<string, FileCoverage[]>();
  private current: FileCoverage | undefined;
  private line = 0;
  /** They are announced before their first line. */
  private readonly functions: [name: string, count: number][] = [];

  read(text: string): void {
    const [, count, number, source = ''] = /^ *(-|#####|=====|-?\d+)\*?: *(\d+):(.*)/s.exec(text) ?? [];
    const { current } = this;
    if (number === '0') {
      const [, key, value = ''] = /^(\w+):(.*)/s.exec(source) ?? [];
      if (key === 'Source') this.current = noCoverageOf(value);
      if (key === 'Graph' && current) this.files.set(value, [...(this.files.get(value) ?? []), current]);
    }
    if (!current || number === '0') return;

    if (number !== undefined) {
      this.line = Number(number);
      if (count !== '-') addLine(current, this.line, sound(Number(count)));
      for (const [name, calls] of this.functions.splice(0))
        addFunction(current, name, { line: this.line, count: calls });
    }
    const [, name, calls] = /^function (.+) called (\d+) returned /.exec(text) ?? [];
    if (name !== undefined) this.functions.push([name, sound(Number(calls))]);
    const [, branch, taken] = /^branch +(\d+) (?:taken (\d+)|never executed)/.exec(text) ?? [];
    if (branch !== undefined) addBranch(current, this.line, `0,${branch}`, sound(Number(taken)));
  }
}

/** After `longjmp` or `fork`, a count that is worked out from others may fall below zero, or wrap around. */
function sound(count: number): number {
  return Number.isSafeInteger(count) && count > 0 ? count : 0;
}
