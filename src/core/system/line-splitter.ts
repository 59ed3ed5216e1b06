const NEWLINE = 0x0a;
export const MAX_LINE_BYTES = 1024 * 1024;

export type Decode = (bytes: Buffer) => string;

/** Turns a byte stream into whole lines. Splitting before decoding keeps multi-byte characters whole. */
export class LineSplitter {
  private pending: Buffer[] = [];
  private pendingBytes = 0;

  constructor(private readonly decode: Decode) {}

  push(chunk: Buffer): string[] {
    const firstEnd = chunk.indexOf(NEWLINE);
    if (firstEnd < 0) {
      this.hold(chunk);
      return [];
    }
    this.hold(chunk.subarray(0, firstEnd));
    const first = this.takePending();
    const lastEnd = chunk.lastIndexOf(NEWLINE);
    const lines = this.decode(chunk.subarray(firstEnd, lastEnd + 1))
      .replaceAll('\r\n', '\n')
      .split('\n');
    lines[0] = first;
    lines.pop();
    this.hold(chunk.subarray(lastEnd + 1));
    return lines;
  }

  /** The last line, if the stream ended without a line end. */
  end(): string[] {
    return this.pendingBytes > 0 ? [this.takePending()] : [];
  }

  private hold(bytes: Buffer): void {
    const kept = bytes.subarray(0, MAX_LINE_BYTES - this.pendingBytes);
    if (kept.length === 0) return;
    this.pending.push(kept);
    this.pendingBytes += kept.length;
  }

  private takePending(): string {
    const line = this.decode(Buffer.concat(this.pending));
    this.pending = [];
    this.pendingBytes = 0;
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  }
}
