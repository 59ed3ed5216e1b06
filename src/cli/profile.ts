import path from 'node:path';
import type { BuildProfile, Step } from '../core/profile/build-profile';
import { writeTrace } from '../core/profile/chrome-trace';
import { profileFullBuild } from '../core/profile/full-build';
import { describeCount, describeShare, describeTime, shortPath, shortPlace } from '../core/profile/labels';
import { statOf } from '../core/system/files';
import type { Location } from '../core/system/location';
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
  const place = (location: Location | undefined): string => shortPlace(location ?? {}, result);
  const own = headers.filter(({ isExternal }) => !isExternal);
  const stepRow = (step: Step): Row => [step.seconds, step.output, step.target, place(step.location)];
  return [
    '',
    `${describeCount(steps.length, 'step')} took ${describeTime(seconds)}, with up to ${result.lanes} at once, and ${describeTime(result.workSeconds)} in all.`,
    `Of the time of ${describeCount(cores, 'core')}, ${describeShare(result.idleSeconds, seconds * cores)} was idle.`,
    ...section(`Critical path, ${describeTime(result.criticalSeconds)}`, critical.map(stepRow), Infinity),
    ...section('Slowest steps', steps.map(stepRow)),
    ...section(
      'Time by target',
      targets.map((target) => [
        target.seconds,
        target.name,
        describeCount(target.steps, 'step'),
        place(target.location),
      ]),
    ),
    ...section(
      'Headers, by what touching them costs',
      own.map((header) => [
        header.seconds,
        shortPath(header.file, result),
        describeCount(header.steps, 'step'),
      ]),
    ),
    ...section(
      'Headers, by parse time',
      parsedHeaders.map((header) => [
        header.seconds,
        shortPath(header.name, result),
        describeCount(header.count, 'time'),
      ]),
    ),
    ...section(
      'Templates, by instantiation time',
      templates.map((item) => [
        item.seconds,
        item.name,
        describeCount(item.count, 'time'),
        place(item.location),
      ]),
    ),
    ...(result.notes.length > 0 ? ['', ...result.notes] : []),
  ];
}

type Row = readonly [seconds: number, ...cells: string[]];

function section(title: string, rows: readonly Row[], limit = MAX_ROWS): string[] {
  if (rows.length === 0) return [];
  const shown = rows
    .slice(0, limit)
    .map(([seconds, ...cells]) => [describeTime(seconds).padStart(11), ...cells]);
  return ['', rows.length > limit ? `${title} (${limit} of ${rows.length})` : title, ...alignColumns(shown)];
}
