import * as vscode from 'vscode';
import type { Terminal } from '../../core/driver/operation';
import type { Secrets } from '../../core/system/secrets';
import type { Failure } from '../../core/testing/failure-finder';
import type { FileCoverage } from '../../core/testing/lcov';
import type { TestCase } from '../../core/testing/test-case';
import type { TestListener, TestResult } from '../../core/testing/test-result';
import { locationOf, startOfLine, type TestTree } from './test-tree';

/** Shows the progress of one project's tests in a run of the Test Explorer. */
export class RunReporter implements TestListener, Terminal {
  private readonly secrets: Secrets;

  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
  ) {
    this.secrets = tree.known.project.workspace.host.secrets;
  }

  write(lines: readonly string[], item?: vscode.TestItem): void {
    // It goes to a terminal, which needs the carriage returns.
    this.run.appendOutput(this.secrets.mask([...lines, ''].join('\r\n')), undefined, item);
  }

  enqueued(test: TestCase): void {
    const item = this.tree.itemOf(test);
    if (item) this.run.enqueued(item);
  }

  started(test: TestCase): void {
    const item = this.tree.itemOf(test);
    if (item) this.run.started(item);
  }

  ended(test: TestCase, { outcome, milliseconds, output = [], failures = [] }: TestResult): void {
    const item = this.tree.itemOf(test);
    if (!item) return;
    const heading = `\x1b[1m${test.name}: ${outcome === 'errored' ? 'not run' : outcome}\x1b[0m`;
    this.write([heading, ...output], item);
    if (outcome === 'passed') this.run.passed(item, milliseconds);
    else if (outcome === 'skipped') this.run.skipped(item);
    else {
      const messages = failures.map((failure) => messageFor(failure, test, this.secrets));
      this.run[outcome](item, messages, milliseconds);
    }
  }
}

function messageFor(
  { message: text, location, expected, actual, stack = [], related = [] }: Failure,
  test: TestCase,
  secrets: Secrets,
): vscode.TestMessage {
  const message =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage(secrets.mask(text))
      : vscode.TestMessage.diff(secrets.mask(text), secrets.mask(expected), secrets.mask(actual));
  const place = location ?? test.location;
  message.location = place && locationOf(place);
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
    const declarations = [...functions].flatMap(([name, { line, count }]) =>
      line === undefined ? [] : new vscode.DeclarationCoverage(name, count, startOfLine(line)),
    );
    return [...statements, ...declarations];
  }
}

function totalOf(counts: readonly number[]): vscode.TestCoverageCount {
  return new vscode.TestCoverageCount(counts.filter((count) => count > 0).length, counts.length);
}
