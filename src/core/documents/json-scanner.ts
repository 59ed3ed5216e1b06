import { DocumentError, locationAt } from './document';

/** What strict JSON forbids. */
export type Liberty = 'comment' | 'trailingComma' | 'duplicateKey' | 'lineBreakInText';

export const UNCLOSED_TEXT = 'This text has no closing quote.';

/**
 * Reads the tokens of JSON with comments. That of `jsonc-parser` ends a text at a line break, which CMake
 * does not, and needs 32 bytes of memory for each space and each escape in a row.
 */
export class JsonScanner {
  offset = 0;
  /** Where each liberty was first taken. */
  readonly liberties = new Map<Liberty, number>();

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly allowsControlCharacters: boolean,
  ) {}

  note(liberty: Liberty, offset: number): void {
    if (!this.liberties.has(liberty)) this.liberties.set(liberty, offset);
  }

  mistake(reason: string, offset = this.offset): DocumentError {
    return new DocumentError(locationAt(this.file, this.text, offset), reason);
  }

  /** Moves to the next token and returns its first character, or `undefined` at the end. */
  peek(): string | undefined {
    for (;;) {
      const character = this.text[this.offset];
      if (character === ' ' || character === '\n' || character === '\r' || character === '\t') this.offset++;
      else if (character !== '/' || !this.skipComment()) return character;
    }
  }

  /** Moves past the next token if it is this one. */
  take(punctuation: string): boolean {
    if (this.peek() !== punctuation) return false;
    this.offset++;
    return true;
  }

  /** Reads a number, `true`, `false` or `null`. */
  word(): unknown {
    const start = this.offset;
    const word = this.consume(/[^ \t\r\n{}[\]:,"/]*/y);
    try {
      return JSON.parse(word);
    } catch {
      if (word === '') throw this.mistake('A value is expected here.');
      if (/^-?\d/.test(word)) throw this.mistake('This is not a valid number.', start);
      throw this.mistake('This is not JSON. Names and texts need straight double quotes.', start);
    }
  }

  /** Reads from an opening quote. */
  string(): string {
    const { text, offset: start } = this;
    let hasControlCharacters = false;
    for (this.offset++; text[this.offset] !== '"'; this.offset++) {
      const character = text[this.offset];
      if (character === undefined) throw this.mistake(UNCLOSED_TEXT, start);
      if (character === '\\') {
        this.skipEscape(start);
      } else if (character < ' ') {
        this.admitControlCharacter(character, start);
        hasControlCharacters = true;
      }
    }
    const literal = text.slice(start, ++this.offset);
    return hasControlCharacters ? unescapeAround(literal) : (JSON.parse(literal) as string);
  }

  private admitControlCharacter(character: string, start: number): void {
    const isLineBreak = character === '\n' || character === '\r';
    if (!this.allowsControlCharacters) {
      const reason = isLineBreak ? UNCLOSED_TEXT : 'This text holds a control character. Write a tab as \\t.';
      throw this.mistake(reason, start);
    }
    if (isLineBreak) this.note('lineBreakInText', start);
  }

  /** Stops on the character after the backslash. */
  private skipEscape(start: number): void {
    const escape = this.text[++this.offset];
    if (escape === undefined) throw this.mistake(UNCLOSED_TEXT, start);
    if ('"\\/bfnrt'.includes(escape)) return;
    if (escape === 'u' && /^[\da-f]{4}$/i.test(this.text.slice(this.offset + 1, this.offset + 5))) return;
    const sort = escape === 'u' ? '\\u escape' : 'escape';
    throw this.mistake(`This text has an invalid ${sort}. Write a backslash as \\\\.`, start);
  }

  private skipComment(): boolean {
    const start = this.offset;
    if (this.text.startsWith('/*', start)) {
      const end = this.text.indexOf('*/', start + 2);
      if (end < 0) throw this.mistake('This comment is never closed.');
      this.offset = end + 2;
    } else if (this.consume(/\/\/[^\r\n]*/y) === '') {
      return false;
    }
    this.note('comment', start);
    return true;
  }

  private consume(sticky: RegExp): string {
    sticky.lastIndex = this.offset;
    const [match = ''] = sticky.exec(this.text) ?? [];
    this.offset += match.length;
    return match;
  }
}

/** Resolves the escapes of a literal that `JSON.parse` would refuse for its control characters. */
function unescapeAround(literal: string): string {
  // In pieces, since one replacement of millions of matches holds them all in memory.
  const pieces = literal.slice(1, -1).match(/(?:\\u....|\\.|[^\\]){1,4096}/gs) ?? [];
  const escape = (character: string): string => JSON.stringify(character).slice(1, -1);
  return pieces.map((piece) => JSON.parse(`"${piece.replace(/[^ -\uffff]+/g, escape)}"`) as string).join('');
}
