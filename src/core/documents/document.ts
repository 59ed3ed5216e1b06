import type { Problem, Severity } from '../problems/problem';
import { UserError } from '../system/errors';
import { describeLocation, type Location } from '../system/location';

export const MAX_NESTING = 100;
/** Size alone does not bound memory: 16 MB can hold eight million values, and as many mistakes. */
export const MAX_VALUES = 200_000;

/** Keys and indexes that lead from the root of a document to a value. */
export type ValuePath = readonly (string | number)[];

/** A parsed JSON or YAML file that remembers where its values stand. */
export interface Document {
  readonly file: string;
  /** `undefined` for a file with nothing but comments in it. */
  readonly value: unknown;
  /** Where the value at `path` is written, or else the nearest value around it. */
  locate(path: ValuePath): Location;
}

/** A mistake that makes a whole file unreadable. */
export class DocumentError extends UserError {
  readonly problem: Problem;

  constructor(location: Location, reason: string) {
    super(`${describeLocation(location)}: ${reason}`);
    this.problem = problemAt(location, reason);
  }
}

export function problemAt(location: Location, message: string, severity: Severity = 'error'): Problem {
  return { ...location, message, severity, source: 'CMake Workbench' };
}

export function tooDeep(location: Location): DocumentError {
  return new DocumentError(location, `The file nests deeper than the limit of ${MAX_NESTING} levels.`);
}

export function locationAt(file: string, text: string, offset: number): Location {
  return locatorIn(file, text.slice(0, offset))(offset);
}

/** For many offsets in one text, which it reads only once. */
export function locatorIn(file: string, text: string): (offset: number) => Location {
  let starts: Uint32Array | undefined;
  return (offset) => {
    starts ??= lineStartsOf(text);
    let [first, last] = [0, starts.length - 1];
    while (first < last) {
      const middle = Math.ceil((first + last) / 2);
      if ((starts[middle] ?? 0) <= offset) first = middle;
      else last = middle - 1;
    }
    return { file, line: first + 1, column: offset - (starts[first] ?? 0) + 1 };
  };
}

function lineStartsOf(text: string): Uint32Array {
  const starts = new Uint32Array(text.length + 1);
  let count = 1;
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '\n' || (character === '\r' && text[offset + 1] !== '\n')) starts[count++] = offset + 1;
  }
  return starts.slice(0, count);
}
