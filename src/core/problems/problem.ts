import { isDeepStrictEqual } from 'node:util';
import type { Location } from '../system/location';

export type Severity = 'error' | 'warning' | 'info';

interface RelatedInformation extends Location {
  readonly message: string;
}

export interface Problem extends Location {
  readonly severity: Severity;
  readonly message: string;
  /** The tool that reported it, as the Problems view names it. */
  readonly source: string;
  readonly code?: string;
  readonly related?: readonly RelatedInformation[];
}

/** Orders the problems of one file. Those that differ in their related information alone count as one. */
export function compareProblems(a: Problem, b: Problem): number {
  return (
    a.line - b.line ||
    (a.column ?? 0) - (b.column ?? 0) ||
    compareTexts(a.severity, b.severity) ||
    compareTexts(a.source, b.source) ||
    compareTexts(a.code, b.code) ||
    compareTexts(a.message, b.message)
  );
}

export function isSameProblem(a: Problem, b: Problem | undefined): boolean {
  if (a === b) return true;
  return a.file === b?.file && compareProblems(a, b) === 0 && isDeepStrictEqual(a.related, b.related);
}

function compareTexts(a = '', b = ''): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
