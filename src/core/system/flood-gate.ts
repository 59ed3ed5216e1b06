const BURST_CHARACTERS = 1024 * 1024;
const CHARACTERS_PER_SECOND = 100 * 1024;
const TAIL_LINES = 100;

/**
 * Lets output through at a rate that no real build exceeds for long. Of a flood it keeps the start and the end:
 * an editor that is shown tens of megabytes copies them into every extension's process, and stalls them all.
 */
export class FloodGate {
  private allowance = BURST_CHARACTERS;
  private refilledAt: number;
  private heldCount = 0;
  private tail: readonly string[] = [];

  constructor(private readonly now = (): number => performance.now()) {
    this.refilledAt = now();
  }

  get isHolding(): boolean {
    return this.heldCount > 0;
  }

  /** Whether to show these lines now. If not, they are held until `release`. */
  admits(lines: readonly string[], characters: number): boolean {
    const now = this.now();
    this.allowance = Math.min(
      BURST_CHARACTERS,
      this.allowance + ((now - this.refilledAt) / 1000) * CHARACTERS_PER_SECOND,
    );
    this.refilledAt = now;
    if (!this.isHolding && this.allowance > 0) {
      this.allowance -= characters;
      return true;
    }
    this.heldCount += lines.length;
    this.tail = [...this.tail, ...lines.slice(-TAIL_LINES)].slice(-TAIL_LINES);
    return false;
  }

  /** The last lines that were held, and how many before them are left out. */
  release(): { omitted: number; tail: readonly string[] } {
    const { heldCount, tail } = this;
    [this.heldCount, this.tail] = [0, []];
    return { omitted: heldCount - tail.length, tail };
  }
}
