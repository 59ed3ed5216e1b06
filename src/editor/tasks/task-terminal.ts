import * as vscode from 'vscode';
import { CancelledError, messageOf } from '../../core/system/errors';
import type { Secrets } from '../../core/system/secrets';
import { paint } from './paint';

const CTRL_C = '\x03';
/** VS Code reads a negative code as "no result", and would let a launch go on. */
const FAILED = 1;

type Work = (write: (lines: readonly string[]) => void, signal: AbortSignal) => Promise<number>;

/** The terminal of a task whose work is done by us. Closing it, or Ctrl+C, cancels the work. */
export class TaskTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly closed = new vscode.EventEmitter<number>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private readonly abort = new AbortController();

  constructor(
    private readonly secrets: Secrets,
    private readonly work: Work,
  ) {}

  open(): void {
    const write = (lines: readonly string[]): void =>
      this.written.fire(this.secrets.mask(`${lines.map(paint).join('\r\n')}\r\n`));
    void this.work(write, this.abort.signal)
      .catch((error: unknown) => {
        write([messageOf(error)]);
        return FAILED;
      })
      .then((exitCode) => this.closed.fire(exitCode));
  }

  close(): void {
    this.abort.abort(new CancelledError());
  }

  handleInput(data: string): void {
    if (data.includes(CTRL_C)) this.close();
  }
}
