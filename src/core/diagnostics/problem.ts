/** A place in a file. The path is absolute; lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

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
