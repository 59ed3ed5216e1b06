// The text of a report. The editor shows it with colours and links, and the command line as it is.
import { describeLocation, type Location } from './location';

/** What a piece of text is. The editor's theme gives each a colour. */
export type Style = 'heading' | 'name' | 'value' | 'dimmed' | 'passed' | 'running' | 'warning' | 'error';

export interface Span {
  readonly text: string;
  readonly style?: Style;
  /** Where a click on it leads. */
  readonly location?: Location;
}

export type Line = readonly (Span | string)[];

/** A title, and the lines under it. */
export type Section = readonly [title: string, lines: readonly Line[]];

export function styled(style: Style, text: string): Span {
  return { text, style };
}

/** By default it reads `file:line:column`, which terminals make a link of too. */
export function linkTo(location: Location, text = describeLocation(location)): Span {
  return { text, location };
}

export function plainText(line: Line): string {
  return line.map((part) => spanOf(part).text).join('');
}

export function indented(lines: readonly Line[]): Line[] {
  return lines.map((line) => (line.length > 0 ? ['  ', ...line] : line));
}

/** A section that has no lines is left out. */
export function sectionLines(sections: readonly Section[]): Line[] {
  return sections
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([title, lines]) => [[], [styled('heading', title)], ...indented(lines)])
    .slice(1);
}

/** Each part of a row is a cell, and the cells line up in a monospaced font. */
export function tableLines(rows: readonly Line[]): Line[] {
  const widths: number[] = [];
  const widthOf = (cell: Span | string): number => spanOf(cell).text.length;
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  return rows.map((row) =>
    row.flatMap((cell, column) => [cell, ' '.repeat((widths[column] ?? 0) - widthOf(cell) + 2)]).slice(0, -1),
  );
}

/** A span at its offset in the text of a page. */
export interface PlacedSpan extends Span {
  readonly offset: number;
}

/** The text of a page without its secrets, and the places of its colours and links in that text. */
export function layOut(
  lines: readonly Line[],
  mask: (text: string) => string,
): { text: string; spans: PlacedSpan[] } {
  // An editor has one kind of line end, so another kind would shift all that follows.
  const shown = (text: string): string => mask(text).replace(/\r\n?/g, '\n');
  const spans: PlacedSpan[] = [];
  let text = '';
  for (const line of lines) {
    const parts = line.map(spanOf).map((span) => ({ ...span, text: shown(span.text) }));
    const whole = shown(plainText(line));
    // A secret that reaches over several spans shows only in the whole line.
    for (const part of plainText(parts) === whole ? parts : [spanOf(whole)]) {
      if (part.text && (part.style ?? part.location)) spans.push({ ...part, offset: text.length });
      text += part.text;
    }
    text += '\n';
  }
  return { text, spans };
}

function spanOf(part: Span | string): Span {
  return typeof part === 'string' ? { text: part } : part;
}
