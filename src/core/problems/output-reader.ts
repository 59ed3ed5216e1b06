import type { OutputStream } from '../system/process';

/** Receives the output of one configure or one build. */
export interface OutputReader {
  /** Takes whole lines without their line ends and colour codes. */
  read(lines: readonly string[], stream: OutputStream): void;
  /** Must be called once the tool has exited, also after a cancel. */
  end(): void;
}
