import type * as z from 'zod';
import { beginningsOf } from '../../documents/beginnings';
import type { ValuePath } from '../../documents/document';
import { MAX_PROBLEMS } from '../../documents/validation';
import { presetsFileSchema } from '../preset-schema';
import { FIRST_VERSION_WITH_COMMENTS, needsVersion, NEWEST_VERSION } from './versions';

export interface Complaint {
  readonly path: ValuePath;
  /** Continues a sentence that starts with the value's name: "must be a string". */
  readonly text: string;
}

type Issue = z.core.$ZodIssue;

const typeNames: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'a boolean',
  int: 'a whole number',
  null: 'null',
  object: 'an object',
  record: 'an object',
};

/** Where the value of a file of this version departs from the schema. */
export function complaintsAbout(value: unknown, version: number): Complaint[] {
  for (const beginning of beginningsOf(value)) {
    const complaints = complaintsAboutWhole(beginning, version);
    if (complaints.length > 0) return complaints;
  }
  return complaintsAboutWhole(value, version);
}

function complaintsAboutWhole(value: unknown, version: number): Complaint[] {
  const { error } = presetsFileSchema.safeParse(value, { reportInput: true });
  return explainAll(error?.issues ?? [], [], version);
}

function explainAll(issues: readonly Issue[], parent: ValuePath, version: number): Complaint[] {
  let complaints: Complaint[] = [];
  for (const issue of issues) {
    complaints = complaints.concat(explain(issue, parent, version));
    if (complaints.length >= MAX_PROBLEMS) break;
  }
  return complaints;
}

function explain(issue: Issue, parent: ValuePath, version: number): Complaint[] {
  const path = [...parent, ...issue.path.filter((step) => typeof step !== 'symbol')];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.flatMap((key) => explainUnknownKey([...path, key], version));
  }
  if (issue.code === 'invalid_key') {
    return [{ path: path.slice(0, -1), text: 'has a variable with no name. Name it, or remove it' }];
  }
  // The form that the value has says more than a list of the forms that it could have.
  const meant = issue.code === 'invalid_union' && issue.errors.find((issues) => !issues.some(isOtherForm));
  if (meant) return explainAll(meant, path, version);
  return [{ path, text: issue.input === undefined ? 'is missing' : describe(issue) }];
}

function explainUnknownKey(path: ValuePath, version: number): Complaint[] {
  if (path.at(-1) === '$comment') {
    return version < FIRST_VERSION_WITH_COMMENTS
      ? [{ path, text: needsVersion(FIRST_VERSION_WITH_COMMENTS) }]
      : [];
  }
  const text = 'is not a key that CMake knows here. Check its spelling, or remove it';
  return version > NEWEST_VERSION ? [] : [{ path, text }];
}

function isOtherForm({ code, path }: Issue): boolean {
  return path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
}

function describe(issue: Issue): string {
  switch (issue.code) {
    case 'too_small':
      return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'must not be empty';
    case 'too_big':
      return `must be at most ${issue.maximum}`;
    default:
      return `must be ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(expectedBy(issue))}`;
  }
}

function expectedBy(issue: Issue): string[] {
  switch (issue.code) {
    case 'invalid_type':
      return [typeNames[issue.expected] ?? `a ${issue.expected}`];
    case 'invalid_value':
      return issue.values.map((value) => JSON.stringify(value));
    case 'invalid_union':
      return 'options' in issue && issue.options
        ? issue.options.map((value) => JSON.stringify(value))
        : issue.errors.flat().flatMap(expectedBy);
    default:
      return ['valid'];
  }
}
