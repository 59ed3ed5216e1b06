import { findNodeAtLocation, type Node, parse, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { type Document, DocumentError, locationAt, MAX_NESTING, tooDeep } from './document';

const lenient = { allowTrailingComma: true, allowEmptyContent: true };

const explanations: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'This is not JSON. Names and texts need straight double quotes.',
  InvalidNumberFormat: 'This is not a valid number.',
  PropertyNameExpected: 'A name in double quotes is expected here.',
  ValueExpected: 'A value is expected here.',
  ColonExpected: 'A colon is missing here.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'The file should end before this.',
  UnexpectedEndOfComment: 'This comment is never closed.',
  UnexpectedEndOfString: 'This text has no closing quote.',
  InvalidUnicode: 'This text has an invalid \\u escape. Write a backslash as \\\\.',
  InvalidEscapeCharacter: 'This text has an invalid escape. Write a backslash as \\\\.',
  InvalidCharacter: 'This text holds a control character. Write a tab as \\t.',
};

/** Parses JSON that may have comments and trailing commas. CMake also takes raw tabs in texts. */
export function parseJsonDocument(
  file: string,
  text: string,
  { allowControlCharacters = false } = {},
): Document {
  checkSyntax(file, text, allowControlCharacters);
  let tree: Node | undefined;
  return {
    file,
    value: parse(text, [], lenient) as unknown,
    locate(path) {
      tree ??= parseTree(text, [], lenient);
      let node: Node | undefined;
      for (let length = path.length; tree && !node; length--) {
        node = findNodeAtLocation(tree, path.slice(0, length));
      }
      return locationAt(file, text, node?.offset ?? 0);
    },
  };
}

/** Stops at the first mistake, and before deep nesting can overflow the parser's stack. */
function checkSyntax(file: string, text: string, allowControlCharacters: boolean): void {
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > MAX_NESTING) throw tooDeep(locationAt(file, text, offset));
  };
  const leave = (): void => {
    depth--;
  };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onError(code, offset) {
        const mistake = printParseErrorCode(code);
        if (mistake === 'InvalidCharacter' && allowControlCharacters) return;
        const explanation = explanations[mistake] ?? 'This is not valid JSON.';
        throw new DocumentError(locationAt(file, text, offset), explanation);
      },
    },
    lenient,
  );
}
