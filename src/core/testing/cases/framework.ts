// What the rest of this folder needs to know of GoogleTest, Catch2 and doctest.
import type { Environment } from '../../system/environment';
import type { Failure } from '../failure-finder';
import type { SourceLine } from '../test-case';

/** One `TEST(…)` or `TEST_CASE(…)`, or one instance of it, as its program lists it. */
export interface Case {
  readonly name: string;
  readonly location?: SourceLine;
  /** The program lists it, but will not run it. */
  readonly isDisabled?: boolean;
  /** For Catch2, whose output does not say that a failure was expected. */
  readonly expectation?: 'may fail' | 'should fail';
}

export interface CaseList {
  readonly cases: readonly Case[];
  readonly byName: ReadonlyMap<string, Case>;
}

/** Finds the file that a program means, whose path may be relative or shortened. */
export type Locate = (file: string | undefined, line: string | number | undefined) => SourceLine | undefined;

/** What the arguments of a CTest test ask of its program. No list here has an option that writes a report. */
interface Request {
  /** The arguments that list just the test's cases. */
  readonly args: readonly string[];
  readonly isFiltered: boolean;
  /** The usual output is replaced, or sent to a file. */
  readonly reportsElsewhere?: boolean;
  /** Finds the test's cases in a list that all tests of the program share. `undefined` if it cannot. */
  readonly shortcut?: {
    readonly args: readonly string[];
    pick(all: CaseList): readonly Case[] | undefined;
  };
}

export interface Verdict {
  /** `unfinished` is the case in which the program crashed or was ended. */
  readonly outcome: 'passed' | 'failed' | 'skipped' | 'unfinished';
  readonly milliseconds?: number;
  readonly failures?: readonly Failure[];
  /** What the case printed, where `cmake.ctest.failurePatterns` has to find the failures. */
  readonly output?: readonly string[];
}

/** What the output of a run says. It may name only the cases that did not pass. */
export interface Account {
  readonly verdicts: ReadonlyMap<Case, Verdict>;
  /** How many cases ran, if the program got as far as saying so. */
  readonly count?: number;
  /** Whether they ran in the order of the list. */
  readonly isInOrder: boolean;
}

export interface Framework {
  readonly signs: {
    /** In a program that has the framework, or loads it. */
    readonly bytes: RegExp;
    /** In a program that has the framework's own `main`. */
    readonly bytesOfMain?: RegExp;
    /** A macro that asks for that `main`, or a library that has it. */
    readonly ownMain: RegExp;
    /** A statement that gives the framework a command line. */
    readonly handover: RegExp;
    /** In a source file that goes on to run the cases. */
    readonly runner: RegExp;
    /** An argument that no other kind of program would be given. */
    readonly flag?: RegExp;
  };
  /** `undefined` if these arguments run no cases, as with `--help`. */
  request(args: readonly string[], environment: Environment): Request | undefined;
  /** The arguments that make the program list its cases, in `file` if it can. */
  listing(args: readonly string[], file: string): string[];
  parseListing(
    answer: { args: readonly string[]; stdout: string; file: string },
    locate: Locate,
  ): Case[] | Promise<Case[]>;
  /** The arguments that run only `chosen`, and the cases that they do run: a filter cannot tell all names apart. */
  narrow(
    args: readonly string[],
    chosen: readonly Case[],
    all: readonly Case[],
  ): { args: string[]; cases: readonly Case[] };
  readOutput(
    lines: readonly string[],
    run: { args: readonly string[]; cases: readonly Case[]; locate: Locate },
  ): Account;
}

/** For names with `*` and `?`. */
export function wildcard(pattern: string, flags = ''): RegExp {
  const source = pattern
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, `s${flags}`);
}

/** The lines from `start` up to the next empty one. */
export function paragraphAt(lines: readonly string[], start: number): string[] {
  const end = lines.indexOf('', start);
  return lines.slice(start, end < 0 ? undefined : end);
}

/** For each element of that name, its attributes and the texts of the elements inside it. */
export async function xmlRecords(xml: string, element: string): Promise<Partial<Record<string, string>>[]> {
  const { SaxesParser } = await import('saxes');
  const records: Partial<Record<string, string>>[] = [];
  let text = '';
  const parser = new SaxesParser();
  // A name may have characters that XML forbids, which is no reason to lose the list.
  parser.on('error', () => undefined);
  parser.on('opentag', ({ name, attributes }) => {
    if (name === element) records.push({ ...attributes });
    text = '';
  });
  parser.on('text', (more) => (text += more));
  parser.on('closetag', ({ name }) => {
    const record = records.at(-1);
    if (record) record[name] ??= text;
  });
  parser.write(xml).close();
  return records;
}
