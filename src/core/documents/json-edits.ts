import {
  applyEdits,
  findNodeAtLocation,
  type FormattingOptions,
  modify,
  parseTree,
  visit,
} from 'jsonc-parser';
import type { ValuePath } from './document';

/** Sets one value and leaves the rest of the text as it is. Index -1 appends to a list. */
export function setJsonValue(text: string, path: ValuePath, value: unknown): string {
  return applyEdits(text, modify(text, [...path], value, { formattingOptions: formattingOf(text) }));
}

/** Removes a list's item and its comma. Unlike `modify`, it spares the comments around the item. */
export function removeJsonItem(text: string, path: ValuePath): string {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  const item = tree && findNodeAtLocation(tree, [...path]);
  const siblings = item?.parent?.children;
  if (!item?.parent || !siblings) return text;

  const end = item.offset + item.length;
  const index = siblings.indexOf(item);
  const previous = siblings[index - 1];
  const comma =
    commaBetween(text, end, siblings[index + 1]?.offset ?? item.parent.offset + item.parent.length) ??
    (previous && commaBetween(text, previous.offset + previous.length, item.offset));
  // The item's own line goes with it, unless that would join what follows to a comment above.
  const endsLine = /^[ \t]*,?[ \t]*\r?\n/.test(text.slice(end));
  const indentation = endsLine ? (/\r?\n[ \t]*$/.exec(text.slice(0, item.offset))?.[0].length ?? 0) : 0;
  return applyEdits(text, [
    { offset: item.offset - indentation, length: item.length + indentation, content: '' },
    ...(comma === undefined ? [] : [{ offset: comma, length: 1, content: '' }]),
  ]);
}

function commaBetween(text: string, start: number, end: number): number | undefined {
  let comma: number | undefined;
  const prefix = '[0 ';
  visit(prefix + text.slice(start, end), {
    onSeparator: (_, offset) => void (comma ??= start + offset - prefix.length),
  });
  return comma;
}

function formattingOf(text: string): FormattingOptions {
  const indentation = /^[ \t]+(?=["{[])/m.exec(text)?.[0] ?? '  ';
  return {
    insertSpaces: !indentation.startsWith('\t'),
    tabSize: indentation.length,
    eol: text.includes('\r\n') ? '\r\n' : '\n',
  };
}
