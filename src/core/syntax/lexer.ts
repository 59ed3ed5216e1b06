import type { Span } from './tree';

export interface Token extends Span {
  readonly kind:
    'open' | 'close' | 'unquoted' | 'quoted' | 'bracket' | 'line-comment' | 'bracket-comment' | 'stray';
  /** The length of its opening quote or bracket. */
  readonly delimiter: number;
  /** What should have ended it, where that is missing. */
  readonly missing?: string;
  readonly startsLine: boolean;
}

type Lexeme = Pick<Token, 'kind' | 'end' | 'delimiter' | 'missing'>;

const blanks = ' \t\r\n';
const unquotedEnds = `${blanks}()#"\\`;

/**
 * Splits the text as CMake does. Whatever lies between two tokens is white space. A string may span lines, so
 * one that is left open swallows code. With `guessesOpenQuotes`, such a string ends with its line.
 */
export function tokenize(text: string, { guessesOpenQuotes = false } = {}): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  for (let start = text.startsWith('\uFEFF') ? 1 : 0; start < text.length;) {
    if (blanks.includes(text.charAt(start))) {
      startsLine ||= text[start] === '\n';
      start++;
    } else {
      const { kind, end, delimiter, missing } = readLexeme(text, start, guessesOpenQuotes);
      tokens.push({ kind, start, end, delimiter, missing, startsLine });
      startsLine = false;
      start = end;
    }
  }
  return tokens;
}

export function isComment({ kind }: Token): boolean {
  return kind === 'line-comment' || kind === 'bracket-comment';
}

export function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function readLexeme(text: string, start: number, guessesOpenQuotes: boolean): Lexeme {
  switch (text[start]) {
    case '(':
      return { kind: 'open', end: start + 1, delimiter: 0 };
    case ')':
      return { kind: 'close', end: start + 1, delimiter: 0 };
    case '"':
      return readQuoted(text, start, guessesOpenQuotes);
    case '#':
      return (
        readBracket(text, start, 'bracket-comment') ?? {
          kind: 'line-comment',
          end: endOfLine(text, start),
          delimiter: 0,
        }
      );
    default:
      return readBracket(text, start, 'bracket') ?? readUnquoted(text, start);
  }
}

function readBracket(text: string, start: number, kind: 'bracket' | 'bracket-comment'): Lexeme | undefined {
  const first = kind === 'bracket' ? start : start + 1;
  if (text[first] !== '[') return undefined;
  let second = first + 1;
  while (text[second] === '=') second++;
  if (text[second] !== '[') return undefined;
  const closing = `]${text.slice(first + 1, second)}]`;
  const found = text.indexOf(closing, second + 1);
  const delimiter = second + 1 - start;
  return found < 0
    ? { kind, end: text.length, delimiter, missing: closing }
    : { kind, end: found + closing.length, delimiter };
}

function readQuoted(text: string, start: number, guessesOpenQuotes: boolean): Lexeme {
  let at = start + 1;
  let spansLines = false;
  for (; at < text.length && text[at] !== '"'; at++) {
    if (text[at] === '\\') at++;
    else spansLines ||= text[at] === '\n';
  }
  // A quote with a word right after it more likely opens the next string than closes this one.
  const opensAnother = guessesOpenQuotes && spansLines && !`${blanks})`.includes(text.charAt(at + 1));
  return at >= text.length || opensAnother
    ? { kind: 'quoted', end: endOfLine(text, start), delimiter: 1, missing: '"' }
    : { kind: 'quoted', end: at + 1, delimiter: 1 };
}

function readUnquoted(text: string, start: number): Lexeme {
  let end = start;
  let next: number | undefined = start;
  while (next !== undefined) {
    end = next;
    next = skipElement(text, end) ?? skipQuote(text, end);
  }
  return end > start
    ? { kind: 'unquoted', end, delimiter: 0 }
    : { kind: 'stray', end: start + 1, delimiter: 0 };
}

/** Passes one character, one escape, or a legacy `$(MAKE_VARIABLE)`. */
function skipElement(text: string, at: number): number | undefined {
  if (text[at] === '\\') return '\r\n'.includes(text.charAt(at + 1)) ? undefined : at + 2;
  if (text.startsWith('$(', at)) {
    let end = at + 2;
    while (/\w/.test(text.charAt(end))) end++;
    if (text[end] === ')') return end + 1;
  }
  return unquotedEnds.includes(text.charAt(at)) ? undefined : at + 1;
}

/** Passes the quoted part of a legacy argument such as `-Da="b c"`. */
function skipQuote(text: string, start: number): number | undefined {
  if (text[start] !== '"') return undefined;
  let at: number | undefined = start + 1;
  while (at !== undefined && text[at] !== '"') {
    at = text[at] === ' ' || text[at] === '\t' ? at + 1 : skipElement(text, at);
  }
  return at === undefined ? undefined : at + 1;
}

function endOfLine(text: string, from: number): number {
  const newline = text.indexOf('\n', from);
  if (newline < 0) return text.length;
  return text[newline - 1] === '\r' ? newline - 1 : newline;
}
