import * as vscode from 'vscode';

/** Each may cost the window a few milliseconds. */
const UPDATES_AT_ONCE = 10;
/** The first are the dearest, since Test Results is opening and their rows are in view. */
const UPDATES_PER_STEP = 50;
/** A test that ends sooner is never shown as running. */
const RUNNING_AFTER_MS = 300;

type Update = (run: vscode.TestRun) => void;

/**
 * Passes updates to a run of the Test Explorer no faster than the window takes them in. VS Code handles all that has
 * arrived in one go, and redraws the suites around each test that starts or stops running. A `key` names a test.
 */
export class PacedRun {
  private readonly updates: Update[] = [];
  /** These wait for all other updates, which may make them needless. */
  private readonly queued = new Map<string, Update>();
  private readonly starting = new Map<string, NodeJS.Timeout>();
  private sent = 0;
  private sending: Promise<void> | undefined;

  constructor(private readonly run: vscode.TestRun) {}

  enqueued(key: string, update: Update): void {
    this.queued.set(key, update);
    this.sending ??= this.send();
  }

  started(key: string, update: Update): void {
    this.forget(key);
    const show = (): void => this.add((run) => this.starting.has(key) && update(run));
    this.starting.set(key, setTimeout(show, RUNNING_AFTER_MS));
  }

  ended(key: string, update: Update): void {
    this.forget(key);
    this.add(update);
  }

  /** Updates keep their order. */
  add(update: Update): void {
    this.updates.push(update);
    this.sending ??= this.send();
  }

  async end(): Promise<void> {
    for (const key of [...this.starting.keys(), ...this.queued.keys()]) this.forget(key);
    try {
      await this.sending;
    } finally {
      this.run.end();
    }
  }

  private forget(key: string): void {
    this.queued.delete(key);
    clearTimeout(this.starting.get(key));
    this.starting.delete(key);
  }

  private async send(): Promise<void> {
    do {
      // The window answers in order, so it has then dealt with all that was sent before.
      await vscode.commands.executeCommand('noop').then(undefined, () => undefined);
      const size = Math.min(UPDATES_AT_ONCE, 1 + Math.floor(this.sent / UPDATES_PER_STEP));
      const batch = this.updates.splice(0, size);
      for (const [key, update] of this.queued) {
        if (batch.length === size) break;
        this.queued.delete(key);
        batch.push(update);
      }
      this.sent += batch.length;
      for (const update of batch) update(this.run);
    } while (this.updates.length + this.queued.size > 0);
    this.sending = undefined;
  }
}
