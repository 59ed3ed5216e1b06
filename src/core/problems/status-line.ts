/** A line with which Ninja or Make reports progress. */
export interface StatusLine {
  readonly tool: 'ninja' | 'make';
  readonly description: string;
}

// NINJA_STATUS often adds a percentage or a time to the default `[3/8]`.
const NINJA = /^\[ {0,9}(?:\d{1,3}% )?(\d{1,9})\/(\d{1,9})(?: [^\]]{0,40})?\]/;
const MAKE = /^\[ {0,2}(\d{1,3})%\]/;

/** Most lines of a build are these, so it takes no groups from its expressions. */
export function parseStatusLine(line: string): StatusLine | undefined {
  const tool = NINJA.test(line) ? 'ninja' : MAKE.test(line) && 'make';
  if (!tool) return undefined;
  const end = line.indexOf(']') + 1;
  return { tool, description: line.slice(line[end] === ' ' ? end + 1 : end) };
}

/** How far the build has come, from 0 to 1, going by the last status line among these. */
export function progressOf(lines: readonly string[]): number | undefined {
  const line = lines.findLast(parseStatusLine);
  if (line === undefined) return undefined;
  const [, done, total = 100] = NINJA.exec(line) ?? MAKE.exec(line) ?? [];
  return Number(total) === 0 ? 0 : Math.min(Number(done) / Number(total), 1);
}
