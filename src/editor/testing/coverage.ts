import * as vscode from 'vscode';
import type { FileCoverage } from '../../core/testing/lcov';
import { startOfLine } from './locations';

/** The totals of a file. Its details are made when the file is opened. */
export class LcovCoverage extends vscode.FileCoverage {
  constructor(private readonly counts: FileCoverage) {
    const { file, lines, branches, functions } = counts;
    super(
      vscode.Uri.file(file),
      totalOf([...lines.values()]),
      branches.size > 0
        ? totalOf([...branches.values()].flatMap((ofLine) => [...ofLine.values()]))
        : undefined,
      functions.size > 0 ? totalOf([...functions.values()].map(({ count }) => count)) : undefined,
    );
  }

  details(): vscode.FileCoverageDetail[] {
    const { lines, branches, functions } = this.counts;
    const statements = [...lines].map(([line, count]) => {
      const taken = [...(branches.get(line)?.values() ?? [])];
      return new vscode.StatementCoverage(
        count,
        startOfLine(line),
        taken.map((times) => new vscode.BranchCoverage(times)),
      );
    });
    const declarations = [...functions].flatMap(([name, { line, count }]) =>
      line === undefined ? [] : new vscode.DeclarationCoverage(name, count, startOfLine(line)),
    );
    return [...statements, ...declarations];
  }
}

function totalOf(counts: readonly number[]): vscode.TestCoverageCount {
  return new vscode.TestCoverageCount(counts.filter((count) => count > 0).length, counts.length);
}
