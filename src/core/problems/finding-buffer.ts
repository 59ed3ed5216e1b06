import { addNote, type Finding, type Note } from './finding';

/** Reads one line, and says whether it was its tool's. */
export type Parser = (line: string) => boolean;

/** Holds the finding that the lines of one stream are still adding to, and hands it on when it is complete. */
export class FindingBuffer {
  private unfinished?: Finding;
  private preamble: Pick<Finding, 'notes'> = {};

  constructor(private readonly onComplete: (finding: Finding) => void) {}

  get current(): Finding | undefined {
    return this.unfinished;
  }

  /** Keeps context that a tool prints ahead of the message that it belongs to, such as an include chain. */
  introduce(note: Note): void {
    addNote(this.preamble, note);
  }

  open(finding: Finding): Finding {
    this.movePreambleTo(finding);
    this.close();
    this.unfinished = finding;
    return finding;
  }

  /** Adds a note to the current finding, provided that it comes from the same tool. */
  annotate(source: string, note: Note): boolean {
    if (this.unfinished?.source !== source) return false;
    this.movePreambleTo(this.unfinished);
    addNote(this.unfinished, note);
    return true;
  }

  close(): void {
    if (this.unfinished) this.onComplete(this.unfinished);
    this.unfinished = undefined;
    this.preamble.notes = undefined;
  }

  private movePreambleTo(finding: Finding): void {
    for (const note of this.preamble.notes ?? []) addNote(finding, note);
    this.preamble.notes = undefined;
  }
}
