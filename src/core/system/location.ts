// The pages share this file, so it uses nothing of Node.

/** A place in a file. The path is absolute; lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export function describeLocation({ file, line, column = 1 }: Location): string {
  return `${file}:${line}:${column}`;
}
