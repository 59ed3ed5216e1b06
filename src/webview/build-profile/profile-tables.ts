import type {
  BuildProfile,
  CompilerTime,
  HeaderCost,
  Step,
  TargetTime,
} from '../../core/profile/build-profile';
import { describeShare, describeTime, shortPath, shortPlace } from '../../core/profile/labels';
import { countColumn, timeColumn } from '../frame/columns';
import type { PageHost } from '../frame/page';
import { type Column, Table } from '../frame/table';
import type { AnyTable } from '../frame/table-tabs';
import { nameOf } from './timeline';

type Host = Pick<PageHost, 'postMessage'>;
/** Makes some steps stand out in the timeline, or ends that. */
type Highlight = (test: ((step: Step) => boolean) | undefined) => void;

export function profileTables(host: Host, profile: BuildProfile, highlight: Highlight): AnyTable[] {
  const { steps, criticalPath, parsedHeaders, templates } = profile;
  const byOutput = new Map(steps.map((step) => [step.output, step]));
  const stepTable = (title: string, rows: readonly Step[]): Table<Step> =>
    new Table(host, {
      title,
      rows,
      columns: [
        { title: 'Step', text: (step) => nameOf(step, profile), look: 'path' },
        { title: 'Target', text: ({ target }) => target },
        { title: 'Start', text: ({ start }) => describeTime(start), value: ({ start }) => start },
        timeColumn('Time', ({ seconds }) => seconds),
      ],
      locationOf: ({ location }) => location,
      whenEmpty: 'The profile has no such steps.',
      onPoint: (pointed) => highlight(pointed && ((step) => step === pointed)),
    });
  const clangTable = (
    title: string,
    rows: readonly CompilerTime[],
    ...first: Column<CompilerTime>[]
  ): AnyTable[] =>
    rows.length === 0
      ? []
      : [
          new Table<CompilerTime>(host, {
            title,
            rows,
            columns: [
              ...first,
              countColumn('Times', ({ count }) => count),
              timeColumn('Time', ({ seconds }) => seconds, 'In all files, with what it brings in'),
            ],
            locationOf: ({ location }) => location,
            whenEmpty: '',
          }),
        ];

  return [
    stepTable('Slowest Steps', steps),
    stepTable(
      'Critical Path',
      criticalPath.flatMap((output) => byOutput.get(output) ?? []),
    ),
    targetTable(host, profile, highlight),
    headerTable(host, profile),
    ...clangTable('Parse Times', parsedHeaders, {
      title: 'Header',
      text: ({ name }) => shortPath(name, profile),
      look: 'path',
    }),
    ...clangTable(
      'Templates',
      templates,
      { title: 'Template', text: ({ name }) => name },
      { title: 'Place', text: ({ location = {} }) => shortPlace(location, profile), look: 'path' },
    ),
  ];
}

function targetTable(
  host: Host,
  { targets, workSeconds }: BuildProfile,
  highlight: Highlight,
): Table<TargetTime> {
  return new Table(host, {
    title: 'Targets',
    rows: targets,
    columns: [
      { title: 'Target', text: ({ name }) => name },
      countColumn('Steps', ({ steps }) => steps),
      {
        title: 'Share',
        text: ({ seconds }) => describeShare(seconds, workSeconds),
        value: ({ seconds }) => seconds,
      },
      timeColumn('Time', ({ seconds }) => seconds, 'The sum over its steps'),
    ],
    locationOf: ({ location }) => location,
    whenEmpty: 'No step belongs to a target.',
    onPoint: (pointed) => highlight(pointed && ((step) => step.target === pointed.name)),
  });
}

function headerTable(host: Host, profile: BuildProfile): Table<HeaderCost> {
  return new Table(host, {
    title: 'Headers',
    rows: profile.headers,
    columns: [
      { title: 'Header', text: ({ file }) => shortPath(file, profile), look: 'path' },
      countColumn('Included by', ({ includedBy }) => includedBy, 'The steps that read it'),
      countColumn(
        'Rebuilds',
        ({ steps }) => steps,
        'The steps that run again when it changes, links included',
      ),
      timeColumn('Cost', ({ seconds }) => seconds, 'The time of the steps that run again when it changes'),
    ],
    locationOf: ({ file }) => ({ file, line: 1 }),
    whenEmpty: 'The build recorded no headers.',
  });
}
