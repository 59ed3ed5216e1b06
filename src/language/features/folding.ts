import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver';
import type { Source } from '../sources/source';

/** Each branch of a block, each command of several lines, runs of comments, and `# region`. */
export function foldingRanges(source: Source): FoldingRange[] {
  const { blocks, commands } = source.syntax;
  const lineOf = (offset: number): number => source.document.positionAt(offset).line;
  const branches = blocks.flatMap(({ opener, branches, closer }) =>
    [opener, ...branches].flatMap(({ end }, index) => {
      const next = branches[index] ?? closer;
      return next ? [{ startLine: lineOf(end), endLine: lineOf(next.start) - 1 }] : [];
    }),
  );
  const calls = commands.map(({ start, end }) => ({ startLine: lineOf(start), endLine: lineOf(end) - 1 }));
  return [...branches, ...calls, ...commentRanges(source)].filter(
    ({ startLine, endLine }) => endLine > startLine,
  );
}

function commentRanges(source: Source): FoldingRange[] {
  const runs: FoldingRange[] = [];
  const regions: FoldingRange[] = [];
  const openRegions: number[] = [];
  for (const comment of source.syntax.comments) {
    const { start, end } = source.rangeOf(comment);
    if (source.text.slice(comment.start - start.character, comment.start).trim() !== '') continue;
    const marker = /^#\s*(region|endregion)\b/.exec(source.text.slice(comment.start, comment.end))?.[1];
    const run = runs.at(-1);
    if (marker === 'region') openRegions.push(start.line);
    else if (marker)
      regions.push({
        startLine: openRegions.pop() ?? end.line,
        endLine: end.line,
        kind: FoldingRangeKind.Region,
      });
    else if (run?.endLine === start.line - 1) run.endLine = end.line;
    else runs.push({ startLine: start.line, endLine: end.line, kind: FoldingRangeKind.Comment });
  }
  return [...runs, ...regions];
}
