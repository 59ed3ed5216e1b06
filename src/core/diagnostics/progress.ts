import { stripColours } from './colours';
import { parseStatusLine } from './status-line';

/** How far the build has come, from 0 to 1, going by the last status line among these. */
export function progressOf(lines: readonly string[]): number | undefined {
  for (let index = lines.length - 1; index >= 0; index--) {
    const status = parseStatusLine(stripColours(lines[index] ?? ''));
    if (status) return status.fraction;
  }
  return undefined;
}
