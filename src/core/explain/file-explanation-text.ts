import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeKind, type Link, locationOf, type Place } from '../graph/target-graph';
import { contains } from '../system/files';
import type { Location } from '../system/location';
import {
  indented,
  type Line,
  linkTo,
  sectionLines,
  type Span,
  styled,
  tableLines,
} from '../system/styled-text';
import type { FileExplanation } from './file-explanation';
import type { Flag } from './file-flags';

const MAX_NAMES = 10;
const titles: Record<Flag['kind'], string> = {
  define: 'Defines',
  include: 'Include directories',
  option: 'Options',
  precompiledHeader: 'Precompiled headers',
};

/** Paths below `folder` are written from there. */
export function fileExplanationLines(explanation: FileExplanation, folder: string): Line[] {
  const { file, target, otherTargets, configuration, language, flagsOf, flags } = explanation;
  const short = (name: string): string => (contains(folder, name) ? path.relative(folder, name) : name);
  const link = (location: Location): Span => linkTo(location, `${short(location.file)}:${location.line}`);
  const placed = (place: Place): Line => {
    const location = locationOf(place);
    if (!location) return [];
    return [
      '  ',
      link(location),
      ...(place.calledFrom ? [styled('dimmed', ', called from '), link(place.calledFrom)] : []),
    ];
  };
  const linkLine = (step: Link): Line => [
    styled('dimmed', 'through '),
    styled('name', step.from),
    ' -> ',
    styled('name', step.to),
    styled('dimmed', ` (${describeKind(step)})`),
    ...placed(step),
  ];
  const originLines = (flag: Flag): Line[] =>
    indented([[...setterOf(flag), ...placed(flag)], ...(flag.via ?? []).map(linkLine)]);
  /** Neighbours that have one origin share its lines. */
  const flagLines = (flag: Flag, index: number, all: readonly Flag[]): Line[] => {
    const next = all[index + 1];
    const isShared = next && isDeepStrictEqual(originLines(flag), originLines(next));
    return [[styled('value', flag.text)], ...(isShared ? [] : originLines(flag))];
  };

  const more = otherTargets.length > MAX_NAMES ? ` and ${otherTargets.length - MAX_NAMES} more` : '';
  const facts: Line[] = [
    ['file', linkTo({ file, line: 1 }, short(file))],
    ['target', styled('name', target)],
    ['compiled as', [language, configuration].filter(Boolean).join(', ')],
  ];
  if (otherTargets.length > 0)
    facts.push(['other targets', otherTargets.slice(0, MAX_NAMES).join(', ') + more]);
  const note: Line[] = flagsOf
    ? [
        [],
        [
          'It is not compiled itself, and gets the flags of whatever includes it. These are those of ',
          linkTo({ file: flagsOf, line: 1 }, short(flagsOf)),
          '.',
        ],
      ]
    : [];
  return sectionLines([
    ['File', [...tableLines(facts), ...note]],
    ...Object.entries(titles).map(
      ([kind, title]) => [title, flags.filter((flag) => flag.kind === kind).flatMap(flagLines)] as const,
    ),
  ]);
}

function setterOf({ setBy, isUncertain, via }: Flag): Line {
  if (setBy === undefined) return [styled('dimmed', 'CMake does not tell where this is from')];
  if (!isUncertain) return [styled('dimmed', 'from '), setBy];
  return [styled('warning', via ? 'probably from ' : 'from an unknown line, through '), setBy];
}
