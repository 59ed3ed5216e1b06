import * as z from 'zod';
import type { Problem } from '../problems/problem';
import { beginningsOf } from './beginnings';
import { type Document, problemAt, type ValuePath } from './document';

/** A file with more mistakes than this is not the kind of file that it should be. */
export const MAX_PROBLEMS = 100;

/** Text, or a number or boolean that people leave unquoted where text is meant. */
export const looseText = z
  .union([z.string(), z.number(), z.boolean()], { error: 'must be a string' })
  .transform(String);

interface Mistake {
  readonly path: ValuePath;
  /** Continues a sentence that starts with the value's name: "must be a string". */
  readonly complaint: string;
}

type Checked<T> =
  { readonly value: T; readonly mistakes?: never } | { readonly mistakes: readonly Mistake[] };

const typeNames: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  object: 'an object',
  record: 'an object',
};

export function check<T>(schema: z.ZodType<T>, value: unknown): Checked<T> {
  for (const beginning of beginningsOf(value)) {
    const checked = checkWhole(schema, beginning);
    if (checked.mistakes) return checked;
  }
  return checkWhole(schema, value);
}

function checkWhole<T>(schema: z.ZodType<T>, value: unknown): Checked<T> {
  const result = schema.safeParse(value, { error: complaintAbout });
  if (result.success) return { value: result.data };
  return {
    mistakes: result.error.issues.slice(0, MAX_PROBLEMS).map(({ path, message }) => ({
      path: path.filter((step) => typeof step !== 'symbol'),
      complaint: message,
    })),
  };
}

/** Checks the part of a document at `path`, adding a problem for each mistake. */
export function checkPart<T>(
  schema: z.ZodType<T>,
  part: { document: Document; path: ValuePath; value: unknown; name: string },
  problems: Problem[],
): T | undefined {
  const checked = check(schema, part.value);
  if (!checked.mistakes) return checked.value;
  for (const { path, complaint } of checked.mistakes) {
    const subject = path.length > 0 ? `${part.name}: "${path.join('.')}"` : part.name;
    problems.push(problemAt(part.document.locate([...part.path, ...path]), `${subject} ${complaint}.`));
  }
  return undefined;
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function complaintAbout(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${typeNames[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'too_small':
      return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'must not be empty';
    default:
      return 'is not valid';
  }
}
