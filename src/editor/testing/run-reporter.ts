import * as vscode from 'vscode';
import type { Terminal } from '../../core/driver/tool-runner';
import type { Secrets } from '../../core/system/secrets';
import type { Failure } from '../../core/testing/failure-finder';
import type { TestCase } from '../../core/testing/test-case';
import type { TestListener } from '../../core/testing/test-progress';
import type { TestResult } from '../../core/testing/test-result';
import { locationOf } from './locations';
import type { TestTree } from './test-tree';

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
    else
      this.run[outcome](
        item,
        failures.map((failure) => messageFor(failure, test, this.secrets)),
        milliseconds,
      );
  }
}

function messageFor(
  { message: text, location, expected, actual }: Failure,
  test: TestCase,
  secrets: Secrets,
): vscode.TestMessage {
  const message =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage(secrets.mask(text))
      : vscode.TestMessage.diff(secrets.mask(text), secrets.mask(expected), secrets.mask(actual));
  const place = location ?? test.location;
  message.location = place && locationOf(place);
  return message;
}
