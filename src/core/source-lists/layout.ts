import path from 'node:path';
import { lineEndOf } from '../syntax/lexer';
import type { Span, TextEdit } from '../syntax/tree';
import { type Operand, pathOf, spell } from './operand';
import { sourceKindOf } from './source-kind';
import type { SourceList } from './source-list';

const byName = (a: string, b: string): number => a.localeCompare(b, 'en');

/** Puts files where a person would: beside their like, in order if the list is, and laid out as it is. */
export function insertions(list: SourceList, files: readonly string[]): TextEdit[] {
  const { call, heading, items } = list;
  const { text } = call.script;
  const entries = items.flatMap((item) => {
    const file = pathOf(item, call.directory);
    return file ? { item, file } : [];
  });
  const separatorAt = (item: Operand): string => {
    const indentation = [item, items.at(-1)]
      .map((other) => other && indentationOf(text, other.argument))
      .find((found) => found !== undefined);
    return indentation === undefined || items.length === 0 ? ' ' : lineEndOf(text) + indentation;
  };

  return files.toSorted(byName).map((file) => {
    const alike = preferring(entries, (entry) => sourceKindOf(entry.file) === sourceKindOf(file));
    const peers = preferring(alike, (entry) => path.dirname(entry.file) === path.dirname(file));
    const isSorted =
      peers.length > 1 && peers.every((peer, index) => byName(peers[index - 1]?.file ?? '', peer.file) <= 0);
    const before = isSorted ? peers.findLast((peer) => byName(peer.file, file) < 0) : peers.at(-1);
    const model = (before ?? peers[0])?.item;
    const spelled = spell(file, call.directory, model);
    if (model && !before) return insertion(model.argument.start, spelled + separatorAt(model));

    const previous = model ?? items.at(-1) ?? heading;
    const { end } = previous.argument;
    const separator = separatorAt(previous);
    // A comment at the end of a line stays with its own file.
    const rest = separator === ' ' ? undefined : restOfLine(text, end);
    return insertion(end + (rest?.length ?? 0), separator + spelled);
  });
}

/** Takes items out with the space or the lines that they stood in. */
export function removals({ call, items }: SourceList, removed: readonly Operand[]): TextEdit[] {
  const { text } = call.script;
  // Unlike every other list, this one is an error when it is empty.
  const dropsCommand = call.operands[0]?.value === 'INSERT' && removed.length === items.length;
  const runs: Span[] = [];
  for (const { start, end } of dropsCommand ? [call.command] : removed.map(({ argument }) => argument)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, start).trim() === '') runs[runs.length - 1] = { start: last.start, end };
    else runs.push({ start, end });
  }
  return runs.map((run) => ({ ...withItsSpace(text, run), text: '' }));
}

function withItsSpace(text: string, run: Span): Span {
  const { start, end } = run;
  const indentation = indentationOf(text, run);
  const previousEnd = text.slice(0, start).trimEnd().length;
  if (indentation === undefined) return { start: previousEnd, end };
  if (restOfLine(text, end) !== undefined)
    return { start: start - indentation.length, end: text.indexOf('\n', end) + 1 };
  const nextStart = text.length - text.slice(end).trimStart().length;
  // The closing parenthesis moves up, unless that would put it in a comment.
  const previousLine = text.slice(text.lastIndexOf('\n', previousEnd - 1) + 1, previousEnd);
  return text[nextStart] === ')' && !previousLine.includes('#')
    ? { start: previousEnd, end }
    : { start, end: nextStart };
}

/** `undefined` unless the span starts its line. */
function indentationOf(text: string, { start }: Span): string | undefined {
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return before.trim() === '' ? before : undefined;
}

/** `undefined` unless only blanks and a line comment stand between the offset and a line break. */
function restOfLine(text: string, offset: number): string | undefined {
  return /^[ \t]*(?:#(?!\[=*\[)[^\r\n]*)?(?=\r?\n)/.exec(text.slice(offset))?.[0];
}

function preferring<T>(all: readonly T[], isBetter: (item: T) => boolean): readonly T[] {
  return all.some(isBetter) ? all.filter(isBetter) : all;
}

function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}
