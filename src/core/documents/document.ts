import type { Location, Problem, Severity } from '../diagnostics/problem';
import { UserError } from '../system/errors';

export const MAX_NESTING = 100;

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

export function describeLocation({ file, line, column = 1 }: Location): string {
  return `${file}:${line}:${column}`;
}

export function tooDeep(location: Location): DocumentError {
  return new DocumentError(location, `The file nests deeper than the limit of ${MAX_NESTING} levels.`);
}

export function locationAt(file: string, text: string, offset: number): Location {
  let line = 1;
  let lineStart = 0;
  for (const { index, 0: lineEnd } of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = index + lineEnd.length;
  }
  return { file, line, column: offset - lineStart + 1 };
}
