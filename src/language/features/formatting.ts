import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import { formatListFile } from '../../core/syntax/formatter';
import type { Source } from '../sources/source';

/** A range is formatted as part of its file, since its indentation depends on the blocks around it. */
export function format(source: Source, options: FormattingOptions, range?: Range): TextEdit[] {
  const edits = formatListFile(source.syntax, options).map((edit) => ({
    range: source.rangeOf(edit),
    newText: edit.text,
  }));
  if (!range) return edits;
  const { start, end } = range;
  // Selecting whole lines leaves the end of the selection at the start of the next.
  const lastLine = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  // An edit that spans lines indents the one that it ends on.
  return edits.filter((edit) => edit.range.end.line >= start.line && edit.range.end.line <= lastLine);
}
