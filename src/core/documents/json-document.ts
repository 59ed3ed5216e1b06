import {
  type Document,
  DocumentError,
  locationAt,
  locatorIn,
  MAX_NESTING,
  MAX_VALUES,
  tooDeep,
  type ValuePath,
} from './document';
import { JsonScanner, type Liberty, UNCLOSED_TEXT } from './json-scanner';

export interface JsonDocument extends Document {
  readonly valueCount: number;
  /** The offset at which each liberty was first taken. */
  readonly liberties: ReadonlyMap<Liberty, number>;
}

/** Parses JSON that may have comments and trailing commas. CMake also takes raw tabs and line breaks in texts. */
export function parseJsonDocument(
  file: string,
  text: string,
  { allowControlCharacters = false } = {},
): JsonDocument {
  const parse = (offsets?: Offsets): Parsed =>
    new JsonParser(file, text, allowControlCharacters, offsets).parse();
  const locator = locatorIn(file, text);
  const { value, valueCount, liberties } = parse();
  // Most files are never asked for a place, so offsets are collected by a second pass.
  let located: { offsets: Offsets; root: Parsed } | undefined;
  return {
    file,
    value,
    valueCount,
    liberties,
    locate(path) {
      if (!located) {
        const offsets: Offsets = new Map();
        located = { offsets, root: parse(offsets) };
      }
      return locator(offsetOf(path, located.root, located.offsets));
    },
  };
}

/** For each object and list that has members, where they start. */
type Offsets = Map<unknown, Map<string | number, number>>;

interface Parsed extends Pick<JsonDocument, 'value' | 'valueCount' | 'liberties'> {
  readonly offset: number;
}

function offsetOf(path: ValuePath, { value, offset }: Parsed, offsets: Offsets): number {
  const found = { value, offset };
  for (const step of path) {
    const inner = offsets.get(found.value)?.get(step);
    if (inner === undefined) break;
    found.value = (found.value as Record<string | number, unknown>)[step];
    found.offset = inner;
  }
  return found.offset;
}

/** Stops at the first mistake or limit. */
class JsonParser {
  private readonly scanner: JsonScanner;
  private valueCount = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    allowControlCharacters: boolean,
    private readonly offsets?: Offsets,
  ) {
    this.scanner = new JsonScanner(file, text, allowControlCharacters);
  }

  parse(): Parsed {
    const { scanner } = this;
    const { liberties } = scanner;
    if (scanner.peek() === undefined) return { value: undefined, offset: 0, valueCount: 0, liberties };
    const { offset } = scanner;
    try {
      const value = this.value(0);
      if (scanner.peek() !== undefined) throw scanner.mistake('The file should end before this.');
      return { value, offset, valueCount: this.valueCount, liberties };
    } catch (error) {
      // A forgotten quote shows only further down, where texts and the rest have changed roles.
      const unclosed = liberties.get('lineBreakInText');
      if (unclosed === undefined || !(error instanceof DocumentError)) throw error;
      throw scanner.mistake(UNCLOSED_TEXT, unclosed);
    }
  }

  private value(depth: number): unknown {
    const { scanner } = this;
    const first = scanner.peek();
    if (++this.valueCount > MAX_VALUES)
      throw scanner.mistake(`The file holds more values than the limit of ${MAX_VALUES}.`);
    if (first === '"') return scanner.string();
    if (first !== '{' && first !== '[') return scanner.word();
    if (depth >= MAX_NESTING) throw tooDeep(locationAt(this.file, this.text, scanner.offset));
    scanner.offset++;
    return first === '{' ? this.object(depth + 1) : this.list(depth + 1);
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    this.members(']', () => list.push(this.member(list, list.length, depth)));
    return list;
  }

  private object(depth: number): object {
    const { scanner } = this;
    const object = {};
    this.members('}', () => {
      if (scanner.peek() !== '"') throw scanner.mistake('A name in straight double quotes is expected here.');
      const { offset } = scanner;
      const key = scanner.string();
      if (Object.hasOwn(object, key)) scanner.note('duplicateKey', offset);
      if (!scanner.take(':')) throw scanner.mistake('A colon is missing here.');
      // Assigning to "__proto__" would replace the prototype.
      const value = this.member(object, key, depth);
      Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    });
    return object;
  }

  private member(parent: object, key: string | number, depth: number): unknown {
    const { scanner, offsets } = this;
    scanner.peek();
    offsets?.set(
      parent,
      (offsets.get(parent) ?? new Map<string | number, number>()).set(key, scanner.offset),
    );
    return this.value(depth);
  }

  private members(closing: string, readMember: () => void): void {
    const { scanner } = this;
    let comma: number | undefined;
    for (let isFirst = true; !scanner.take(closing); isFirst = false) {
      const next = scanner.peek();
      if (next === undefined || next === ']' || next === '}')
        throw scanner.mistake(`A closing ${closing} is missing.`);
      if (!isFirst && comma === undefined) throw scanner.mistake('A comma is missing before this.');
      readMember();
      comma = scanner.take(',') ? scanner.offset - 1 : undefined;
    }
    if (comma !== undefined) scanner.note('trailingComma', comma);
  }
}
