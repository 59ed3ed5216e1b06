interface FunctionCoverage {
  line?: number;
  count: number;
  /** What to show in place of a mangled name. */
  label?: string;
}

/** How often each part of a source file was executed. Lines count from 1. */
export interface FileCoverage {
  readonly file: string;
  readonly lines: Map<number, number>;
  /** By line, and then by block and branch. */
  readonly branches: Map<number, Map<string, number>>;
  readonly functions: Map<string, FunctionCoverage>;
}

export function noCoverageOf(file: string): FileCoverage {
  return { file, lines: new Map(), branches: new Map(), functions: new Map() };
}

export function addLine({ lines }: FileCoverage, line: number, count: number): void {
  lines.set(line, (lines.get(line) ?? 0) + count);
}

export function addBranch({ branches }: FileCoverage, line: number, branch: string, count: number): void {
  const ofLine = branches.get(line) ?? new Map<string, number>();
  branches.set(line, ofLine.set(branch, (ofLine.get(branch) ?? 0) + count));
}

export function addFunction({ functions }: FileCoverage, name: string, more: FunctionCoverage): void {
  functions.set(name, { ...more, count: (functions.get(name)?.count ?? 0) + more.count });
}

export function addCoverage(total: FileCoverage, { lines, branches, functions }: FileCoverage): void {
  for (const [line, count] of lines) addLine(total, line, count);
  for (const [line, ofLine] of branches)
    for (const [branch, count] of ofLine) addBranch(total, line, branch, count);
  for (const [name, entry] of functions) addFunction(total, name, entry);
}

/** The count of each line, function and branch. */
export function countsOf({
  lines,
  branches,
  functions,
}: FileCoverage): Record<'lines' | 'functions' | 'branches', number[]> {
  return {
    lines: [...lines.values()],
    functions: [...functions.values()].map(({ count }) => count),
    branches: [...branches.values()].flatMap((ofLine) => [...ofLine.values()]),
  };
}

/** A tracefile in the format of lcov 1, which every service reads. */
export function lcovOf(files: readonly FileCoverage[]): string {
  return files.flatMap(recordsOf).join('\n') + '\n';
}

function recordsOf(coverage: FileCoverage): string[] {
  const { file, lines, branches, functions } = coverage;
  const counts = countsOf(coverage);
  const totals = (tag: string, all: readonly number[]): string[] => [
    `${tag}F:${all.length}`,
    `${tag}H:${all.filter(Boolean).length}`,
  ];
  const byLine = <T>(map: Map<number, T>): [number, T][] => [...map].sort(([a], [b]) => a - b);
  return [
    'TN:',
    `SF:${file}`,
    ...[...functions].flatMap(([name, { line }]) => (line === undefined ? [] : `FN:${line},${name}`)),
    ...[...functions].map(([name, { count }]) => `FNDA:${count},${name}`),
    ...totals('FN', counts.functions),
    ...byLine(branches).flatMap(([line, ofLine]) =>
      [...ofLine].map(([branch, count]) => `BRDA:${line},${branch},${count || (lines.get(line) ? 0 : '-')}`),
    ),
    ...totals('BR', counts.branches),
    ...byLine(lines).map(([line, count]) => `DA:${line},${count}`),
    ...totals('L', counts.lines),
    'end_of_record',
  ];
}
