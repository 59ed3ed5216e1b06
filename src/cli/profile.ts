import path from 'node:path';
import type { BuildProfile } from '../core/profile/build-profile';
import { writeTrace } from '../core/profile/chrome-trace';
import { profileFullBuild } from '../core/profile/full-build';
import { contains, statOf } from '../core/system/files';
import { describeLocation, type Location } from '../core/system/location';
import { alignColumns } from '../core/system/text';
import { UsageError } from './call';
import { select } from './operations';
import type { Session } from './session';

/** The JSON has the rest. */
const MAX_ROWS = 10;

export async function profile(session: Session): Promise<number> {
  const { project, call, screen, signal, workspace } = session;
  const trace = call.trace === undefined ? undefined : path.resolve(call.trace);
  // Better now than after a long build.
  if (trace !== undefined && (await statOf(trace))?.isDirectory())
    throw new UsageError(`--trace takes the name of a file, and ${trace} is a folder.`);
  await select(session);
  const result = await profileFullBuild(project, { targets: call.target, signal });
  screen.result(result, profileText(result));
  if (trace !== undefined) {
    await writeTrace(trace, result, workspace.host.secrets);
    screen.info(`The trace is in ${trace}.`);
  }
  return result.hasFailed ? 1 : 0;
}

function profileText(result: BuildProfile): string[] {
  const { steps, targets, headers, parsedHeaders, templates, seconds, cores } = result;
  const byOutput = new Map(steps.map((step) => [step.output, step]));
  const critical = result.criticalPath.flatMap((output) => byOutput.get(output) ?? []);
  const idleShare = seconds > 0 ? Math.round((100 * result.idleSeconds) / (seconds * cores)) : 0;
  const own = headers.filter(({ isExternal }) => !isExternal);
  const stepRow = (step: (typeof steps)[number]): Row => [step.seconds, step.output, step.target, place(step.location)];
  return [
    '',
    `${count(steps.length, 'step')} took ${duration(seconds)}, with up to ${result.lanes} at once, and ${duration(result.workSeconds)} in all.`,
    `Of the time of ${count(cores, 'core')}, ${idleShare}% was idle.`,
    ...section(`Critical path, ${duration(result.criticalSeconds)}`, critical.map(stepRow), Infinity),
    ...section('Slowest steps', steps.map(stepRow)),
    ...section(
      'Time by target',
      targets.map((target) => [target.seconds, target.name, count(target.steps, 'step'), place(target.location)]),
    ),
    ...section(
      'Headers, by what touching them costs',
      own.map((header) => [header.seconds, shortened(header.file), count(header.steps, 'step')]),
    ),
    ...section(
      'Headers, by parse time',
      parsedHeaders.map((header) => [header.seconds, shortened(header.name), count(header.count, 'time')]),
    ),
    ...section(
      'Templates, by instantiation time',
      templates.map((item) => [item.seconds, item.name, count(item.count, 'time'), place(item.location)]),
    ),
    ...(result.notes.length > 0 ? ['', ...result.notes] : []),
  ];
}

type Row = readonly [seconds: number, ...cells: string[]];

function section(title: string, rows: readonly Row[], limit = MAX_ROWS): string[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, limit).map(([seconds, ...cells]) => [duration(seconds).padStart(11), ...cells]);
  return ['', rows.length > limit ? `${title} (${limit} of ${rows.length})` : title, ...alignColumns(shown)];
}

function duration(seconds: number): string {
  return `${seconds.toFixed(2)} s`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function place(location: Location | undefined): string {
  return location ? describeLocation({ ...location, file: shortened(location.file) }) : '';
}

function shortened(file: string): string {
  return contains(process.cwd(), file) ? path.relative(process.cwd(), file) : file;
}
