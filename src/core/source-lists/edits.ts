import path from 'node:path';
import { lineEndOf } from '../syntax/lexer';
import type { Span, TextEdit } from '../syntax/tree';
import { contains, resolvePath, toCMakePath } from '../system/files';
import { type Call, type Operand, pathOf } from './calls';
import { sourceKindOf } from './source-files';
import type { SourceList } from './source-list';

const byName = (a: string, b: string): number => a.localeCompare(b, 'en');

/** Adds files as a person would: next to similar ones, sorted if the list is, and in the list's layout. */
export function editsToAdd(list: SourceList, files: readonly string[]): TextEdit[] {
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
    const alike = narrowedIfAny(entries, (entry) => sourceKindOf(entry.file) === sourceKindOf(file));
    const peers = narrowedIfAny(alike, (entry) => path.dirname(entry.file) === path.dirname(file));
    const isSorted =
      peers.length > 1 && peers.every((peer, index) => byName(peers[index - 1]?.file ?? '', peer.file) <= 0);
    const before = isSorted ? peers.findLast((peer) => byName(peer.file, file) < 0) : peers.at(-1);
    const model = (before ?? peers[0])?.item;
    const written = pathAsArgument(file, call.directory, model);
    if (model && !before) return insertion(model.argument.start, written + separatorAt(model));

    const previous = model ?? items.at(-1) ?? heading;
    const { end } = previous.argument;
    const separator = separatorAt(previous);
    // A comment at the end of a line stays with its own file.
    const rest = separator === ' ' ? undefined : restOfLine(text, end);
    return insertion(end + (rest?.length ?? 0), separator + written);
  });
}

/** Takes items out with the space or the lines that they stood in. */
export function editsToRemove({ call, items }: SourceList, removed: readonly Operand[]): TextEdit[] {
  const { text } = call.script;
  // `list(INSERT)` without items is an error, so the whole command goes.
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

/** The items that pass the test, or all if none does. */
function narrowedIfAny<T>(all: readonly T[], isBetter: (item: T) => boolean): readonly T[] {
  return all.some(isBetter) ? all.filter(isBetter) : all;
}

function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

/** A file or folder that was renamed or moved. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export function afterMoves(file: string, moves: readonly Move[]): string {
  const move = moves.find(({ from }) => contains(from, file));
  return move ? path.join(move.to, path.relative(move.from, file)) : file;
}

/** Rewrites the paths of a call that no longer lead where they did. `listed` are known to be files. */
export function editsToFollowMoves(
  call: Call,
  moves: readonly Move[],
  listed: ReadonlySet<Operand>,
): TextEdit[] {
  const directory = afterMoves(call.directory, moves);
  const hasMoved = afterMoves(call.script.file, moves) !== call.script.file;
  return call.operands.flatMap((operand, index) => {
    const file = pathOf(operand, call.directory);
    if (!file || !(listed.has(operand) || sourceKindOf(file) || takesPath(call, index))) return [];
    const oldBase = baseOf(operand, call.directory);
    // A variable such as CMAKE_CURRENT_SOURCE_DIR moves along with the script that uses it.
    const base = oldBase && hasMoved ? afterMoves(oldBase, moves) : oldBase;
    const leadsTo =
      base && oldBase ? path.join(base, path.relative(oldBase, file)) : pathOf(operand, directory);
    const target = afterMoves(file, moves);
    const { start, end } = operand.argument;
    return leadsTo === target ? [] : { start, end, text: pathAsArgument(target, directory, operand, base) };
  });
}

/** Whether the argument is a path. In other places, a word that matches a folder is more likely a target. */
function takesPath({ command, operands }: Call, index: number): boolean {
  switch (command.id) {
    case 'add_subdirectory':
    case 'aux_source_directory':
      return index === 0;
    case 'include':
      return index === 0 && path.extname(operands[0]?.tail ?? '') !== '';
    case 'include_directories':
      return true;
    case 'target_include_directories':
      return index > 0;
    default:
      return false;
  }
}

/** The folder that `${FOLDER}/file` starts from. */
function baseOf({ head, tail }: Operand, directory: string): string | undefined {
  return head !== undefined && tail.startsWith('/') ? resolvePath(directory, head) : undefined;
}

/** Writes a path as an argument in the style of `model`: its quotes, its leading variable, its `./`. */
function pathAsArgument(
  file: string,
  directory: string,
  model?: Operand,
  base = model && baseOf(model, directory),
): string {
  const written = model?.argument.text ?? '';
  let prefix = written.startsWith('./') && contains(directory, file) ? './' : '';
  let rest = path.isAbsolute(written) ? file : path.relative(directory, file) || '.';
  if (model && base !== undefined && (contains(base, file) || model.tail.startsWith('/..'))) {
    prefix = `${written.slice(0, -model.tail.length)}/`;
    rest = path.relative(base, file);
  }
  rest = toCMakePath(rest, process.platform);
  const text = prefix + rest.replace(/["$;\\]/g, '\\$&');
  return model?.argument.kind === 'quoted' || /[\s()#"[]/.test(prefix + rest) ? `"${text}"` : text;
}
