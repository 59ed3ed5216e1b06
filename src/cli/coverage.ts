// The result of --with coverage.
import fs from 'node:fs/promises';
import path from 'node:path';
import type { CoverageReport } from '../core/coverage/coverage';
import { countsOf, type FileCoverage, lcovOf } from '../core/coverage/file-coverage';
import { alignColumns } from '../core/system/text';
import { KnownTests } from '../core/testing/known-tests';
import { TestRun } from '../core/testing/test-run';
import type { Session } from './session';

/** The rest are in the lcov file. */
const MAX_ROWS = 30;

/** Prints the table where a program's own output does not go. */
export function printCoverage({ files, lcovFile }: CoverageReport, { screen, workspace }: Session): void {
  screen.toolOutput([
    '',
    ...coverageTable(files, workspace.folder.path),
    '',
    `The coverage is in ${lcovFile}.`,
  ]);
}

/** As the project's coverage settings have it. Several lcov files are added up into one. */
export async function testWithOwnCoverage({
  project,
  call,
  signal,
}: Session): Promise<{ exitCode: number; report?: CoverageReport }> {
  let files: readonly FileCoverage[] = [];
  const run = new TestRun(new KnownTests(project), undefined, { signal });
  const exitCode =
    (call.target ? await project.build(call.target, { signal }) : 0) ||
    (await run.runWithCoverage(
      () => true,
      (read) => (files = read),
    ));
  if (files.length === 0) return { exitCode };

  const { setup } = await project.plan({ purpose: 'test', signal });
  const [only, ...others] = setup.testOrPackage?.coverageFiles ?? [];
  if (only !== undefined && others.length === 0) return { exitCode, report: { files, lcovFile: only } };
  const lcovFile = path.join(setup.buildDirectory, '.cmake', 'workbench-coverage.info');
  await fs.writeFile(lcovFile, lcovOf(files));
  return { exitCode, report: { files, lcovFile } };
}

/** The files with the most lines that did not run come first. */
function coverageTable(files: readonly FileCoverage[], folder: string): string[] {
  const all = files.map((coverage) => ({
    name: path.relative(folder, coverage.file),
    ...countsOf(coverage),
  }));
  const missed = ({ lines }: (typeof all)[number]): number => lines.length - lines.filter(Boolean).length;
  const rowOf = (name: string, some: typeof all): string[] => [
    name,
    ...(['lines', 'functions', 'branches'] as const).map((kind) => share(some.flatMap((one) => one[kind]))),
  ];
  const shown = all.toSorted((a, b) => missed(b) - missed(a));
  const rest = shown.splice(MAX_ROWS);
  return alignColumns([
    ['File', 'Lines', 'Functions', 'Branches'],
    ...shown.map((one) => rowOf(one.name, [one])),
    ...(rest.length > 0 ? [rowOf(`${rest.length} more`, rest)] : []),
    rowOf('Total', all),
  ]);
}

/** Rounded down, so that 100% means all. */
function share(counts: readonly number[]): string {
  const covered = counts.filter(Boolean).length;
  if (counts.length === 0) return '   -';
  return `${String(Math.floor((100 * covered) / counts.length)).padStart(3)}% (${covered}/${counts.length})`;
}
