import {
  type CallCost,
  callsInProject,
  type ConfigureProfile,
  describeCommand,
  isInProject,
  type PackageCost,
  type Span,
} from '../../core/profile/configure-profile';
import { describeCount, describeShare, describeTime, shortPlace } from '../../core/profile/labels';
import type { FromConfigurePage } from '../../core/profile/profile-messages';
import type { Location } from '../../core/system/location';
import type { Tone } from '../frame/bars';
import { button, keepFocus } from '../frame/dom';
import { Overview } from '../frame/overview';
import type { PageHost } from '../frame/page';
import { countColumn, timeColumn } from '../frame/columns';
import { type Column, hasWords, Table } from '../frame/table';
import { TableTabs } from '../frame/table-tabs';
import { type ChartContent, TimeChart } from '../frame/time-chart';

const STARTS_PROGRAM = /^(execute_process|exec_program|try_compile|try_run)$/;
const CMAKE_ROOT = /^.*\/share\/cmake[-\d.]*\/(?=Modules\/)/;
const ASKS_FOR_PACKAGE = /^(find_package|fetchcontent_(makeavailable|populate))$/;

export class ConfigureProfilePage {
  private readonly overview: Overview;
  private readonly chart: TimeChart<Span>;
  private readonly tabs = new TableTabs(() => this.highlight());

  constructor(
    private readonly host: PageHost<FromConfigurePage>,
    body: HTMLElement,
  ) {
    this.overview = new Overview(
      button('Profile Again', () => host.postMessage({ kind: 'again' }), 'primary'),
      button('Save Trace', () => host.postMessage({ kind: 'save' })),
    );
    this.chart = new TimeChart(host);
    body.append(this.overview.element, this.chart.element, this.tabs.element);
    keepFocus(() => this.chart.focus());
  }

  receive(profile: ConfigureProfile): void {
    const { seconds, count, packages, notes, calls } = profile;
    this.overview.show({
      title: profile.succeeded ? 'Configure' : 'Failed configure',
      subtitle: `With a fresh cache, in ${profile.buildDirectory}`,
      figures: [
        { name: 'Duration', value: describeTime(seconds) },
        { name: 'Commands run', value: describeCount(count) },
        { name: 'Packages', value: describeCount(packages.length) },
      ],
      notes,
    });
    this.chart.show(flameChartOf(profile));
    this.tabs.show([
      this.callTable('Calls', calls, 'Self', profile),
      this.callTable('Calls in the Project', callsInProject(profile), 'Total', profile),
      this.packageTable(profile),
    ]);
    this.highlight();
  }

  private callTable(
    title: string,
    rows: readonly CallCost[],
    order: 'Self' | 'Total',
    profile: ConfigureProfile,
  ): Table<CallCost> {
    const times = [
      timeColumn<CallCost>('Self', (call) => call.selfSeconds, 'Without the commands that it called'),
      timeColumn<CallCost>('Total', (call) => call.totalSeconds, 'With the commands that it called'),
    ];
    return new Table(this.host, {
      title,
      rows,
      columns: [
        { title: 'Call', text: describeCommand },
        placeColumn(profile),
        countColumn('Runs', ({ count }) => count),
        ...times.map((column) => (column.title === order ? column : { ...column, look: undefined })),
      ],
      locationOf,
      whenEmpty: 'None of the costliest calls is here.',
      onPoint: (call) => this.highlight(call),
    });
  }

  private packageTable(profile: ConfigureProfile): Table<PackageCost> {
    return new Table(this.host, {
      title: 'Packages',
      rows: profile.packages,
      columns: [
        { title: 'Package', text: ({ name }) => name },
        { title: 'Through', text: ({ via }) => via },
        placeColumn(profile),
        countColumn('Requests', ({ count }) => count),
        timeColumn('Time', ({ seconds }) => seconds, 'With the packages that it needs'),
      ],
      locationOf,
      whenEmpty: 'The project calls neither find_package nor FetchContent.',
      onPoint: (request) => this.highlight(request),
    });
  }

  /** The runs of one line, or else those that match the filter. */
  private highlight(place?: Location): void {
    const { words } = this.tabs;
    this.chart.highlight((span) =>
      place
        ? span.line === place.line && span.file === place.file
        : hasWords(`${describeCommand(span)} ${span.file ?? ''}:${span.line ?? ''}`, words),
    );
  }
}

function flameChartOf(profile: ConfigureProfile): ChartContent<Span> {
  const { seconds, spans } = profile;
  return {
    summary: `Flame chart of a configure of ${describeTime(seconds)}. Each call is below its caller. The tables have the costliest.`,
    seconds,
    bars: spans.map((span) => ({
      item: span,
      row: span.depth,
      start: span.start,
      seconds: span.seconds,
      label: describeCommand(span),
      tone: toneOf(span, profile),
      location: locationOf(span),
    })),
    legend: [
      ['blue', 'The project'],
      ['purple', 'Packages'],
      ['yellow', 'Other programs'],
      ['foreground', 'CMake and modules'],
    ],
    describe: ({ item, label }) =>
      [
        label,
        `${describeTime(item.seconds)}, ${describeShare(item.seconds, seconds)} of the configure`,
        shortPlace(item, profile),
      ].filter(Boolean),
  };
}

function toneOf(span: Span, profile: ConfigureProfile): Tone {
  if (STARTS_PROGRAM.test(span.name)) return 'yellow';
  if (ASKS_FOR_PACKAGE.test(span.name)) return 'purple';
  return isInProject(span, profile) ? 'blue' : 'foreground';
}

function locationOf({ file, line = 1 }: Partial<Location>): Location | undefined {
  return file === undefined ? undefined : { file, line };
}

function placeColumn(profile: ConfigureProfile): Column<Location> {
  return {
    title: 'Place',
    text: (place) => shortPlace(place, profile).replace(CMAKE_ROOT, ''),
    look: 'path',
  };
}
