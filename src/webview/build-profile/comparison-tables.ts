import type { BuildProfile, Change, ProfileComparison } from '../../core/profile/build-profile';
import { describeTime, shortPath } from '../../core/profile/labels';
import type { PageHost } from '../frame/page';
import { type Column, Table } from '../frame/table';

export function describeDifference(seconds: number): string {
  return `${seconds < 0 ? '−' : seconds > 0 ? '+' : '±'}${describeTime(Math.abs(seconds))}`;
}

export function comparisonTables(
  host: Pick<PageHost, 'postMessage'>,
  comparison: ProfileComparison,
  profile: BuildProfile,
): Table<Change>[] {
  const lists = [
    ['Steps', 'Step', comparison.steps],
    ['Targets', 'Target', comparison.targets],
    ['Headers', 'Header', comparison.headers],
    ['Parse Times', 'Header', comparison.parsedHeaders],
    ['Templates', 'Template', comparison.templates],
  ] as const;
  return lists
    .filter(([title, , rows]) => rows.length > 0 || title === 'Steps')
    .map(
      ([title, item, rows]) =>
        new Table(host, {
          title,
          rows,
          columns: [
            {
              title: item,
              text: ({ name }) => shortPath(name, profile),
              look: item === 'Template' ? undefined : 'path',
            },
            sideColumn('Before', ({ before }) => before),
            sideColumn('Now', ({ after }) => after),
            {
              title: 'Change',
              text: ({ difference }) => describeDifference(difference),
              value: ({ difference }) => difference,
              look: 'change',
            },
          ],
          locationOf: ({ location }) => location,
          whenEmpty: 'No step has changed.',
        }),
    );
}

function sideColumn(title: string, secondsOf: (change: Change) => number | undefined): Column<Change> {
  const text = (change: Change): string => {
    const seconds = secondsOf(change);
    return seconds === undefined ? 'none' : describeTime(seconds);
  };
  return { title, text, value: (change) => secondsOf(change) ?? 0 };
}
