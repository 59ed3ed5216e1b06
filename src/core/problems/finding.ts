import type { Severity } from './problem';

/** A place as a tool printed it: the file may be relative, or not exist at all. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The object file that a linker named, which can lead to the source when `file` does not. */
  object?: string;
}

export interface Note {
  /** Absent when the note is about the place of the finding itself. */
  readonly place?: Place;
  readonly message: string;
}

/** A problem as a tool printed it. It is mutable because later lines add to it. */
export interface Finding {
  readonly source: string;
  readonly severity: Severity;
  readonly code?: string;
  readonly fromLinker?: boolean;
  /** Where the tool ran, if it said so. */
  readonly directory?: string;
  place?: Place;
  message: string;
  notes?: Note[];
}

export const MAX_MESSAGE_LENGTH = 10_000;
const MAX_NOTES = 100;

/** Takes the groups of a regular expression as they come. */
export function placeOf(file: string | undefined, line?: string, column?: string): Place | undefined {
  return file ? { file, line: positiveInteger(line), column: positiveInteger(column) } : undefined;
}

/** Maps the many words that tools have for a severity. */
export function severityOf(word: string | undefined): Severity {
  if (word === undefined) return 'warning';
  if (/err|fatal|sorry|catastroph|^e$/i.test(word)) return 'error';
  return /note|info|remark|message|hint|^i$/i.test(word) ? 'info' : 'warning';
}

export function extendMessage(finding: Finding, text: string): void {
  if (finding.message.length < MAX_MESSAGE_LENGTH) finding.message += text;
}

export function addNote(finding: Pick<Finding, 'notes'>, note: Note): void {
  finding.notes ??= [];
  if (finding.notes.length < MAX_NOTES) finding.notes.push(note);
}

function positiveInteger(digits: string | undefined): number | undefined {
  const value = Number(digits);
  return Number.isSafeInteger(value) && value > 0 ? value : undefined;
}
