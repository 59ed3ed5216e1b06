import * as vscode from 'vscode';
import type { Terminal } from '../../core/driver/operation';
import type { Secrets } from '../../core/system/secrets';
import type { Failure } from '../../core/testing/failure-finder';
import type { FileCoverage } from '../../core/testing/lcov';
import type { Testable, TestListener, TestResult } from '../../core/testing/test-result';
import type { PacedRun } from './paced-run';
import { locationOf, startOfLine, type TestTree } from './test-tree';

/** Shows the progress of one project's tests in a run of the Test Explorer. */
export class RunReporter implements TestListener, Terminal {
  readonly showsCases = true;
  private readonly secrets: Secrets;

  constructor(
    private readonly paced: PacedRun,
    private readonly tree: TestTree,
  ) {
    this.secrets = tree.known.project.workspace.host.secrets;
  }

  write(lines: readonly string[]): void {
    this.paced.add((run) => run.appendOutput(this.forTerminal(lines)));
  }

  enqueued(test: Testable): void {
    this.report('enqueued', test, (run, item) => run.enqueued(item));
  }

  started(test: Testable): void {
    this.report('started', test, (run, item) => run.started(item));
  }

  ended(test: Testable, result: TestResult): void {
    for (const [one, own] of result.cases ?? []) this.show(one, own, []);
    const heading = `\x1b[1m${test.name}: ${result.outcome === 'errored' ? 'not run' : result.outcome}\x1b[0m`;
    this.show(test, result, [heading, ...(result.output ?? [])]);
  }

  private show(test: Testable, { outcome, milliseconds, failures = [] }: TestResult, lines: string[]): void {
    this.report('ended', test, (run, item) => {
      if (lines.length > 0) run.appendOutput(this.forTerminal(lines), undefined, item);
      if (outcome === 'passed') run.passed(item, milliseconds);
      else if (outcome === 'skipped') run.skipped(item);
      else {
        const place = item.uri && item.range && new vscode.Location(item.uri, item.range);
        const messages = failures.map((failure) => messageFor(failure, place, this.secrets));
        run[outcome](item, messages, milliseconds);
      }
    });
  }

  /** The item is looked up when its turn comes, since a build may have replaced it by then. */
  private report(
    event: 'enqueued' | 'started' | 'ended',
    test: Testable,
    update: (run: vscode.TestRun, item: vscode.TestItem) => void,
  ): void {
    this.paced[event](`${this.tree.root.id}\n${test.id}`, (run) => {
      const item = this.tree.itemOf(test);
      if (item) update(run, item);
    });
  }

  /** A terminal needs the carriage returns. */
  private forTerminal(lines: readonly string[]): string {
    return this.secrets.mask([...lines, ''].join('\r\n'));
  }
}

function messageFor(
  { message: text, location, expected, actual, stack = [], related = [] }: Failure,
  placeOfTest: vscode.Location | undefined,
  secrets: Secrets,
): vscode.TestMessage {
  const message =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage(secrets.mask(text))
      : vscode.TestMessage.diff(secrets.mask(text), secrets.mask(expected), secrets.mask(actual));
  message.location = location ? locationOf(location) : placeOfTest;
  const stackTrace = [...stack, ...related].map(({ message: label, file, line }) => ({
    label: secrets.mask(label),
    uri: vscode.Uri.file(file),
    position: startOfLine(line),
  }));
  // VS Code shows it from 1.93 on.
  if (stackTrace.length > 0) Object.assign(message, { stackTrace });
  return message;
}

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
    const declarations = [...functions].flatMap(([name, { line, count, label = name }]) =>
      line === undefined ? [] : new vscode.DeclarationCoverage(label, count, startOfLine(line)),
    );
    return [...statements, ...declarations];
  }
}

function totalOf(counts: readonly number[]): vscode.TestCoverageCount {
  return new vscode.TestCoverageCount(counts.filter((count) => count > 0).length, counts.length);
}
