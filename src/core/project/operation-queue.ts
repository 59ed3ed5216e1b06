import type { RunContext, Terminal } from '../driver/tool-runner';
import { abortable } from '../system/async';
import { CancelledError } from '../system/errors';
import { Emitter, type Event } from '../system/events';
import type { OutputStream } from '../system/process';
import { type Progress, ProgressReporter } from './progress';

export interface OperationRequest {
  /** Equal for requests that would do the same. */
  readonly key: string;
  /** Nobody asked for it, so it should not draw attention. */
  readonly isAutomatic?: boolean;
  /** It only adds to the build directory, so the results of operations before it still hold after it. */
  readonly onlyBuilds?: boolean;
  /** The running operation may be waiting for it, through a task. See `lend`. */
  readonly mayComeFromTask?: boolean;
  /** A request with its own terminal or its own signal shares with no other. */
  readonly terminal?: Terminal;
  readonly signal?: AbortSignal;
  readonly run: (context: RunContext) => Promise<number>;
}

/** `error` is a `CancelledError`, or what kept the tool from running. */
export type Outcome = { readonly exitCode: number } | { readonly error: unknown };

/** An operation that has started, as a front end shows it. */
export interface Operation {
  readonly isAutomatic: boolean;
  readonly hasTerminal: boolean;
  /** That of its request, by which the requester knows it. */
  readonly signal?: AbortSignal;
  readonly onDidOutput: Event<{ readonly lines: readonly string[]; readonly stream: OutputStream }>;
  readonly progress: Progress;
  readonly onDidProgress: Event<void>;
  /** Fires before the callers get their result, so that they find the display up to date. */
  readonly onDidEnd: Event<Outcome>;
  /** For a display that needs several turns to catch up. The operation does not end until `finish` is done. */
  beforeEnd(finish: () => Promise<void>): void;
}

interface Entry {
  readonly request: OperationRequest;
  readonly result: Promise<number>;
  readonly abort: AbortController;
  state: 'waiting' | 'running' | 'outdated';
}

/** Runs a project's operations in order. A request that is already waiting or running shares its result. */
export class OperationQueue {
  private readonly started = new Emitter<Operation>();
  readonly onDidStart = this.started.event;

  running: Operation | undefined;
  private borrower: OperationQueue | undefined;
  private entries: Entry[] = [];
  private tail: Promise<unknown> = Promise.resolve();

  run(request: OperationRequest): Promise<number> {
    if (this.borrower && request.mayComeFromTask) return this.borrower.run(request);
    const shared = isPrivate(request) ? undefined : this.findShareable(request.key);
    if (shared) return shared.result;

    const turn = this.tail;
    const entry: Entry = {
      request,
      abort: new AbortController(),
      state: 'waiting',
      // A request that is cancelled by itself does not wait for those before it.
      result: abortable(turn, request.signal)
        .then(() => this.start(entry))
        .finally(() => (this.entries = this.entries.filter((other) => other !== entry))),
    };
    this.entries.push(entry);
    const end = entry.result.catch(() => undefined);
    this.tail = turn.then(() => end);
    return entry.result;
  }

  get isLent(): boolean {
    return this.borrower !== undefined;
  }

  /**
   * For the running operation, while it waits for a task, which may itself request operations. Those run at
   * once, in a queue of their own, and the running one goes on when they are done. All others wait as usual.
   */
  async lend<T>(work: () => Promise<T>): Promise<T> {
    const borrower = new OperationQueue();
    borrower.onDidStart((operation) => this.started.fire(operation));
    this.borrower = borrower;
    try {
      return await work();
    } finally {
      while (borrower.entries.length > 0) await borrower.tail;
      this.borrower = undefined;
    }
  }

  /** Inputs have changed, so the running operation no longer answers a new request. */
  invalidate(): void {
    this.borrower?.invalidate();
    for (const entry of this.entries) if (entry.state === 'running') entry.state = 'outdated';
  }

  /** Cancels what runs and what waits, and resolves once their processes are gone. */
  async cancelAll(): Promise<void> {
    for (const { abort } of this.entries) abort.abort(new CancelledError());
    await Promise.all([this.borrower?.cancelAll(), this.tail]);
  }

  /** Resolves once no operation that may change the model is left of those requested so far. */
  async whenModelSettles(): Promise<void> {
    const changing = (this.borrower ?? this).entries.filter(({ request }) => !request.onlyBuilds);
    await Promise.allSettled(changing.map(({ result }) => result));
  }

  /** In "build, clean, build" the two builds are not the same request, so the search ends at the clean. */
  private findShareable(key: string): Entry | undefined {
    const entry = this.entries.findLast(({ request }) => request.key === key || !request.onlyBuilds);
    const isCurrent =
      entry?.request.key === key &&
      !isPrivate(entry.request) &&
      entry.state !== 'outdated' &&
      !entry.abort.signal.aborted;
    return isCurrent ? entry : undefined;
  }

  private async start(entry: Entry): Promise<number> {
    const { terminal, signal: own } = entry.request;
    const signal = own ? AbortSignal.any([entry.abort.signal, own]) : entry.abort.signal;
    signal.throwIfAborted();
    entry.state = 'running';
    const progress = new ProgressReporter();
    const printed = new Emitter<{ lines: readonly string[]; stream: OutputStream }>();
    const ended = new Emitter<Outcome>();
    const finishers: (() => Promise<void>)[] = [];
    const operation = {
      isAutomatic: entry.request.isAutomatic ?? false,
      hasTerminal: terminal !== undefined,
      signal: own,
      onDidOutput: printed.event,
      get progress() {
        return progress.current;
      },
      onDidProgress: progress.onDidChange,
      onDidEnd: ended.event,
      beforeEnd: (finish: () => Promise<void>) => void finishers.push(finish),
    };

    this.running = operation;
    this.started.fire(operation);
    const outcome = await entry.request
      .run({
        signal,
        terminal,
        report: (activity, fraction) => progress.report(activity, fraction),
        onLines: (lines, stream) => printed.fire({ lines, stream }),
      })
      .then(
        (exitCode): Outcome => ({ exitCode }),
        (error: unknown): Outcome => ({ error }),
      );
    await Promise.allSettled(finishers.map((finish) => finish()));
    progress.dispose();
    this.running = undefined;
    entry.state = 'outdated';
    ended.fire(outcome);
    if ('error' in outcome) throw outcome.error;
    return outcome.exitCode;
  }
}

function isPrivate({ terminal, signal }: OperationRequest): boolean {
  return terminal !== undefined || signal !== undefined;
}
