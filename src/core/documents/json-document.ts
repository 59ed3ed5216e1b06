import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import {
  type Document,
  DocumentError,
  locationAt,
  locatorIn,
  MAX_NESTING,
  MAX_VALUES,
  tooDeep,
} from './document';
import { maskedForParser, textOf, UNCLOSED_TEXT, wordAt } from './json-literals';

/** What we read although strict JSON forbids it. */
type NonStandardSyntax = 'comment' | 'trailingComma' | 'duplicateKey' | 'lineBreakInText';

export interface JsonDocument extends Document {
  readonly valueCount: number;
  /** The offset at which each sort first occurs. */
  readonly nonStandard: ReadonlyMap<NonStandardSyntax, number>;
}

/** Parses JSON that may have comments and trailing commas. CMake also takes raw tabs and line breaks in texts. */
export function parseJsonDocument(
  file: string,
  text: string,
  { allowControlCharacters = false } = {},
): JsonDocument {
  const { root, valueCount, nonStandard } = new ValueBuilder(file, text, allowControlCharacters).build();
  const locator = locatorIn(file, text);
  // Most files are never asked for a place, so offsets are collected by a second pass.
  let located: ValueBuilder | undefined;
  return {
    file,
    value: root[0],
    valueCount,
    nonStandard,
    locate(path) {
      located ??= new ValueBuilder(file, text, allowControlCharacters, new Map()).build();
      let [value, offset]: [unknown, number] = [located.root, 0];
      for (const step of [0, ...path]) {
        const inner = located.offsets?.get(value)?.get(step);
        if (inner === undefined) break;
        [value, offset] = [(value as Record<string | number, unknown>)[step], inner];
      }
      return locator(offset);
    },
  };
}

/** The parser passes on a text or number that has these, and `json-literals.ts` then judges it. */
const ERRORS_IN_LITERALS = /EndOfString|EndOfNumber|InvalidUnicode|Invalid(Escape)?Character/;

/** Builds the value from the events of `jsonc-parser`, and stops it at the first mistake or limit. */
class ValueBuilder {
  /** Holds the file's value, if it has one. */
  readonly root: unknown[] = [];
  readonly nonStandard = new Map<NonStandardSyntax, number>();
  valueCount = 0;
  /** The objects and lists that are not closed yet, the innermost last. */
  private readonly open: object[] = [];
  private key = '';
  private last: 'opening' | 'key' | ':' | 'value' | ',' = 'opening';
  private separatorOffset = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly allowControlCharacters: boolean,
    /** Filled with where the members of each object and list start. */
    readonly offsets?: Map<unknown, Map<string | number, number>>,
  ) {}

  build(): this {
    visit(
      maskedForParser(this.text),
      {
        onObjectBegin: (offset) => this.begin({}, offset),
        onArrayBegin: (offset) => this.begin([], offset),
        onObjectEnd: (offset) => this.end(offset),
        onArrayEnd: (offset) => this.end(offset),
        onLiteralValue: (_, offset, length) => this.add(offset, () => this.literal(offset, length)),
        onObjectProperty: (_, offset, length) => {
          this.key = this.literal(offset, length) as string;
          if (Object.hasOwn(this.open.at(-1) ?? {}, this.key)) this.note('duplicateKey', offset);
          this.last = 'key';
        },
        onSeparator: (separator, offset) => {
          this.last = separator as ':' | ',';
          this.separatorOffset = offset;
        },
        onComment: (offset) => this.note('comment', offset),
        onError: (code, offset) => this.refuse(code, offset),
      },
      { allowTrailingComma: true, allowEmptyContent: true },
    );
    return this;
  }

  private begin(container: object, offset: number): void {
    this.add(offset, () => container);
    if (this.open.push(container) > MAX_NESTING) this.fail(tooDeep(locationAt(this.file, this.text, offset)));
    this.last = 'opening';
  }

  private end(offset: number): void {
    // The parser also ends what is still open at the end of the file.
    if (offset === this.text.length) this.failAt(offset, this.whatIsMissingAt(offset));
    if (this.last === ',') this.note('trailingComma', this.separatorOffset);
    this.open.pop();
    this.last = 'value';
  }

  private add(offset: number, read: () => unknown): void {
    if (++this.valueCount > MAX_VALUES)
      this.failAt(offset, `The file holds more values than the limit of ${MAX_VALUES}.`);
    const { offsets } = this;
    const parent = this.open.at(-1) ?? this.root;
    const key = Array.isArray(parent) ? parent.length : this.key;
    // Assigning to "__proto__" would replace the prototype.
    Object.defineProperty(parent, key, {
      value: read(),
      enumerable: true,
      writable: true,
      configurable: true,
    });
    offsets?.set(parent, (offsets.get(parent) ?? new Map<string | number, number>()).set(key, offset));
    this.last = 'value';
  }

  private literal(offset: number, length: number): unknown {
    const { text } = this;
    const literal =
      text[offset] === '"'
        ? textOf(text.slice(offset, offset + length), this.allowControlCharacters)
        : wordAt(text, offset);
    if (literal.hasLineBreak) this.note('lineBreakInText', offset);
    return literal.mistake === undefined ? literal.value : this.failAt(offset, literal.mistake);
  }

  private note(syntax: NonStandardSyntax, offset: number): void {
    if (!this.nonStandard.has(syntax)) this.nonStandard.set(syntax, offset);
  }

  private refuse(code: ParseErrorCode, offset: number): void {
    const name = printParseErrorCode(code);
    if (name === 'UnexpectedEndOfComment') this.failAt(offset, 'This comment is never closed.');
    if (!ERRORS_IN_LITERALS.test(name)) this.failAt(offset, this.whatIsMissingAt(offset));
  }

  /** Goes by what came last, because the parser calls any stray word an "invalid symbol", wherever it stands. */
  private whatIsMissingAt(offset: number): string {
    const { last, text } = this;
    const parent = this.open.at(-1);
    if (last === 'key') return 'A colon is missing here.';
    if (!parent && last === 'value') return 'The file should end before this.';
    if (parent && last !== ':') {
      const isList = Array.isArray(parent);
      if (/^[\]}]?$/.test(text.charAt(offset))) return `A closing ${isList ? ']' : '}'} is missing.`;
      if (last === 'value') return 'A comma is missing before this.';
      if (!isList) return 'A name in straight double quotes is expected here.';
    }
    return wordAt(text, offset).mistake ?? 'A value is expected here.';
  }

  private failAt(offset: number, reason: string): never {
    return this.fail(new DocumentError(locationAt(this.file, this.text, offset), reason));
  }

  private fail(error: DocumentError): never {
    // A forgotten quote shows only further down, where texts and the rest have changed roles.
    const unclosed = this.nonStandard.get('lineBreakInText');
    if (unclosed === undefined) throw error;
    throw new DocumentError(locationAt(this.file, this.text, unclosed), UNCLOSED_TEXT);
  }
}
