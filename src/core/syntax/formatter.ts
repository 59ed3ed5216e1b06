import { Indenter, type Word } from './indenter';
import { isComment, lineEndOf, tokenize, type Token } from './lexer';
import type { ListFile, TextEdit } from './tree';

export interface FormatOptions {
  readonly tabSize: number;
  readonly insertSpaces: boolean;
  /** On unless it is false. */
  readonly trimTrailingWhitespace?: boolean;
  readonly insertFinalNewline?: boolean;
  readonly trimFinalNewlines?: boolean;
}

/**
 * Mends the white space between tokens, and never joins or breaks lines. The edits are in the order of the text.
 * A file with problems gets none, since what looks like white space there may be part of a string.
 */
export function formatListFile(file: ListFile, options: FormatOptions): TextEdit[] {
  if (file.problems.length > 0) return [];
  return new Formatter(file, { ...options, tabSize: Math.max(1, options.tabSize) }).format();
}

class Formatter {
  private readonly edits: TextEdit[] = [];
  private readonly text: string;
  private readonly textStart: number;
  private readonly commandOpenings: ReadonlySet<number>;

  constructor(
    private readonly file: ListFile,
    private readonly options: FormatOptions,
  ) {
    this.text = file.text;
    this.textStart = file.text.startsWith('\uFEFF') ? 1 : 0;
    this.commandOpenings = new Set(file.commands.map(({ open }) => open));
  }

  format(): TextEdit[] {
    const words = this.measure(tokenize(this.text));
    const indenter = new Indenter(this.file, words, this.options.tabSize);
    let [offset, column] = [this.textStart, 0];
    for (const [index, word] of words.entries()) {
      const { token } = word;
      if (token.startsLine) {
        column = indenter.columnFor(word, words[index - 1]);
        this.replace(this.trimLines(offset, token.start), token.start, this.indentation(column));
      } else {
        const space = this.spaceBefore(token, words.slice(Math.max(0, index - 3), index));
        this.replace(offset, token.start, space);
        column = this.advance(column, space);
      }
      word.newColumn = column;
      column = this.advance(column, word.text);
      offset = token.end;
    }
    this.endFile(offset);
    return this.edits;
  }

  private measure(tokens: readonly Token[]): Word[] {
    let [offset, column] = [this.textStart, 0];
    return tokens.map((token) => {
      column = this.advance(column, this.text.slice(offset, token.start));
      offset = token.start;
      return { token, text: this.text.slice(token.start, token.end), column, newColumn: column };
    });
  }

  private spaceBefore(token: Token, preceding: readonly Word[]): string {
    const previous = preceding.at(-1)?.token;
    const written = this.text.slice(previous?.end, token.start);
    // Comments are often aligned, and closing up `$( a )` would make one argument of four.
    if (written === '' || isComment(token) || preceding.some(({ text }) => text.endsWith('$')))
      return written;
    if (previous?.kind === 'open' || token.kind === 'close') return '';
    return this.commandOpenings.has(token.start) ? '' : ' ';
  }

  /** Empties the ends of the lines in a stretch of white space, and returns where its last line starts. */
  private trimLines(start: number, end: number): number {
    let lineStart = start;
    for (const line of this.text.slice(start, end).split('\n').slice(0, -1)) {
      const blanks = line.endsWith('\r') ? line.length - 1 : line.length;
      if (this.options.trimTrailingWhitespace !== false) this.replace(lineStart, lineStart + blanks, '');
      lineStart += line.length + 1;
    }
    return lineStart;
  }

  private endFile(lastTokenEnd: number): void {
    const { text, options } = this;
    const firstNewline = text.indexOf('\n', lastTokenEnd);
    const end = options.trimFinalNewlines && firstNewline >= 0 ? firstNewline + 1 : text.length;
    const lastLine = this.trimLines(lastTokenEnd, end);
    const kept = options.trimTrailingWhitespace === false ? text.slice(lastLine, end) : '';
    const lacksNewline = options.insertFinalNewline && firstNewline < 0 && lastTokenEnd > this.textStart;
    this.replace(lastLine, text.length, lacksNewline ? kept + lineEndOf(text) : kept);
  }

  private indentation(column: number): string {
    const { insertSpaces, tabSize } = this.options;
    const tabs = insertSpaces ? 0 : Math.floor(column / tabSize);
    return '\t'.repeat(tabs) + ' '.repeat(column - tabs * tabSize);
  }

  private advance(from: number, text: string): number {
    const { tabSize } = this.options;
    let column = from;
    for (const character of text) {
      if (character === '\n') column = 0;
      else column += character === '\t' ? tabSize - (column % tabSize) : 1;
    }
    return column;
  }

  private replace(start: number, end: number, text: string): void {
    if (this.text.slice(start, end) !== text) this.edits.push({ start, end, text });
  }
}
