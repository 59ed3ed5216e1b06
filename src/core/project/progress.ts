import { type Disposable, Emitter } from '../system/events';

/** Each change is drawn in several places, and nobody reads a number faster than this. */
const INTERVAL_MS = 250;

export interface Progress {
  readonly activity: string;
  /** A whole number, where the tool tells how far it is. */
  readonly percent?: number;
}

/** The progress of one operation. A new activity is announced at once, a new percentage a few times a second. */
export class ProgressReporter implements Disposable {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;

  current: Progress = { activity: 'Preparing' };
  /** Preparing is announced only if it lasts: drawing it would take longer than most of it does. */
  private timer: NodeJS.Timeout | undefined = setTimeout(() => this.announce(), INTERVAL_MS);

  report(activity: string, fraction?: number): void {
    const before = this.current;
    this.current = { activity, percent: fraction === undefined ? undefined : Math.floor(fraction * 100) };
    if (activity !== before.activity) this.announce();
    else if (this.current.percent !== before.percent)
      this.timer ??= setTimeout(() => this.announce(), INTERVAL_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private announce(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.changed.fire();
  }
}
