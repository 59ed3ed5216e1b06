export type Stream = 'stdout' | 'stderr';

/** Receives the output of one configure or one build. */
export interface OutputReader {
  /** Takes whole lines without their line ends. They may hold colour codes. */
  read(lines: readonly string[], stream: Stream): void;
  /** Must be called once the tool has exited, also after a cancel. */
  end(): void;
}
