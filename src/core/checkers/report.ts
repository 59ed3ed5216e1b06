import type { Start, Watch } from '../launch/instrument';
import type { Location } from '../system/location';

export interface Frame {
  readonly name: string;
  /** Missing unless the file exists. */
  readonly location?: Location;
}

export interface Stack {
  /** What happened there, such as "Freed by thread T0 here". */
  readonly title: string;
  readonly frames: Frame[];
}

/** One finding of a checker. */
export interface Report {
  /** Such as `heap-use-after-free`. */
  readonly kind: string;
  readonly message: string;
  /** The first is where it happened. */
  readonly stacks: readonly Stack[];
  /** For the output. */
  readonly text: readonly string[];
  /** It is about a program that is not the project's, such as a shell, so it counts only in the project's code. */
  readonly isForeign?: boolean;
}

/** Resolves a path from debug information to a file that exists. */
export type FindFile = (name: string) => string | undefined;

export interface Findings {
  readonly reports: readonly Report[];
  /** A program of the project has run under the checker. */
  readonly hasChecked: boolean;
}

/** How a checker is put to work on one start of a program. `folder` is empty, and for that start alone. */
export type Tool = (
  start: Start,
  folder: string,
) => Omit<Watch, 'review'> & { read(output: readonly string[], findFile: FindFile): Promise<Findings> };
