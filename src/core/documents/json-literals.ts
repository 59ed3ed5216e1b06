import { MAX_VALUES } from './document';

// `jsonc-parser` gives a file's structure, but cannot be trusted with its texts. It ends a text at a raw line
// break, which CMake does not. And it needs 32 bytes for each escape or space in a row: 512 MB for a 16 MB file.

export const UNCLOSED_TEXT = 'This text has no closing quote.';

const LONG = 1000;
/** Pairs of backslashes, which escape nothing after them. */
const PAIRS = String.raw`(?<!\\)(?:\\\\)*`;
const textCommentOrLongGap = new RegExp(
  String.raw`"[^]*?(?:${PAIRS}"|$)|//[^\r\n]*|/\*[^]*?(?:\*/|$)|(?<![ \t])[ \t]{${LONG}}[ \t]*`,
  'g',
);
const closedText = new RegExp(`^"[^]*?${PAIRS}"`);
const invalidEscape = new RegExp(String.raw`${PAIRS}\\(?!["\\/bfnrt]|u[\da-fA-F]{4})([^])`);

/** A text, number, `true`, `false` or `null`: its value, or else its first mistake. */
interface Literal {
  readonly value?: unknown;
  readonly mistake?: string;
  /** A raw one, before any mistake. */
  readonly hasLineBreak?: boolean;
}

/** Swaps what `jsonc-parser` cannot take for filler of the same length, so that every offset stays right. */
export function maskedForParser(json: string): string {
  let masked = '';
  let texts = 0;
  for (const { 0: token, index } of json.matchAll(textCommentOrLongGap)) {
    if (token.startsWith('/')) continue;
    const isText = token.startsWith('"');
    // A value has at most one key, so the parser has stopped at the limit before it comes this far.
    if (isText && ++texts > 2 * (MAX_VALUES + 1)) break;
    if (token.length < LONG && !/[\r\n]/.test(token)) continue;
    const filler = isText ? `"${'x'.repeat(token.length - 2)}"` : '\n'.repeat(token.length);
    masked += json.slice(masked.length, index) + filler;
  }
  return masked + json.slice(masked.length);
}

/** Reads a number, `true`, `false` or `null` up to the next separator, so that `1.2.3` is one mistake. */
export function wordAt(json: string, offset: number): Literal {
  const [word = ''] = /^[^ \t\r\n{}[\]:,"/]*/.exec(json.slice(offset)) ?? [];
  try {
    return { value: JSON.parse(word) };
  } catch {
    if (word === '') return { mistake: 'A value is expected here.' };
    if (/^-?\d/.test(word)) return { mistake: 'This is not a valid number.' };
    return { mistake: 'This is not JSON. Names and texts need straight double quotes.' };
  }
}

/** Reads a text from its opening quote to its closing one, or to the end of the file. */
export function textOf(quoted: string, allowControlCharacters: boolean): Literal {
  const escape = quoted.includes('\\') ? invalidEscape.exec(quoted) : null;
  const before = quoted.slice(0, escape?.index);
  const [control] = /[^ -\uffff]/.exec(before) ?? [];
  if (control && !allowControlCharacters) {
    const isLineBreak = control === '\n' || control === '\r';
    return {
      mistake: isLineBreak ? UNCLOSED_TEXT : 'This text holds a control character. Write a tab as \\t.',
    };
  }
  const hasLineBreak = /[\r\n]/.test(before);
  if (escape) {
    const sort = escape[1] === 'u' ? '\\u escape' : 'escape';
    return { mistake: `This text has an invalid ${sort}. Write a backslash as \\\\.`, hasLineBreak };
  }
  if (!closedText.test(quoted)) return { mistake: UNCLOSED_TEXT, hasLineBreak };
  return { value: control ? parseWithControlCharacters(quoted) : JSON.parse(quoted), hasLineBreak };
}

function parseWithControlCharacters(quoted: string): string {
  // In pieces, since one replacement of millions of matches holds them all in memory.
  const pieces = quoted.slice(1, -1).match(/(?:\\u....|\\.|[^\\]){1,4096}/gs) ?? [];
  const escape = (character: string): string => JSON.stringify(character).slice(1, -1);
  return pieces.map((piece) => JSON.parse(`"${piece.replace(/[^ -\uffff]+/g, escape)}"`) as string).join('');
}
