import { parseStatusLine } from '../core/problems/build-steps';
import type { Log } from '../core/system/host';
import type { Secrets } from '../core/system/secrets';

const ERASE_LINE = '\r\x1b[K';

/** Results go to standard output and remarks to standard error. A terminal also gets one line of progress. */
export class Screen implements Log {
  private readonly tools: NodeJS.WriteStream;
  private status = '';

  constructor(
    private readonly printsJson: boolean,
    private readonly secrets: Secrets,
    /** Standard output may be piped on, so a configure or build on the way must not mix with it. */
    keepsToolsApart = false,
  ) {
    this.tools = printsJson || keepsToolsApart ? process.stderr : process.stdout;
  }

  get showsProgress(): boolean {
    return this.tools.isTTY && process.stderr.isTTY && process.env.TERM !== 'dumb';
  }

  debug(): void {
    // There is no log file to keep these in.
  }

  info(message: string): void {
    this.write(process.stderr, [message]);
  }

  warn(message: string): void {
    this.write(process.stderr, [`warning: ${message}`]);
  }

  error(message: string): void {
    this.write(process.stderr, [`error: ${message}`]);
  }

  toolOutput(lines: readonly string[]): void {
    const isStep = (line: string): boolean => this.showsProgress && parseStatusLine(line) !== undefined;
    this.write(
      this.tools,
      lines.filter((line) => !isStep(line)),
    );
    const step = lines.findLast(isStep);
    if (step !== undefined) this.setStatus(step);
  }

  setStatus(text: string): void {
    if (!this.showsProgress) return;
    this.status = this.secrets.mask(text).slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(ERASE_LINE + this.status);
  }

  result(json: unknown, lines: readonly string[]): void {
    this.setStatus('');
    if (this.printsJson) process.stdout.write(`${this.secrets.toJson(json, 2)}\n`);
    else this.write(process.stdout, lines);
  }

  private write(stream: NodeJS.WriteStream, lines: readonly string[]): void {
    if (lines.length === 0) return;
    if (this.status) process.stderr.write(ERASE_LINE);
    stream.write(this.secrets.mask(`${lines.join('\n')}\n`));
    if (this.status) process.stderr.write(this.status);
  }
}
