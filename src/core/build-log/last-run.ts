// Ninja's log does not mark where a build begins. Two things tell: lines are added as steps end, and each has a
// file time. The order is lost whenever CMake runs, since that compacts the log, and some steps leave no true time.
import path from 'node:path';
import { statNow } from '../system/files';
import { type LoggedRun, NINJA_LOG, type NinjaLog } from './ninja-log';

export interface LastRun {
  readonly runs: readonly LoggedRun[];
  /** In a compacted log, those that wrote no file, and so may be of any build. */
  readonly undated: readonly LoggedRun[];
  /** In milliseconds since 1970. */
  readonly endedAt: number;
}

/** File times lag behind the clock by up to this. */
const TICK_MS = 20;
/** A busy machine may take this long between noting that a step starts and starting it. */
const DELAY_MS = 250;
const SECOND = 1000;
/** More lines than this are not in order by chance. */
const CHANCE = 6;

/** The steps of the last build that ran any. */
export function lastRunOf(log: NinjaLog, buildDirectory: string): LastRun {
  const timeOf = (file: string): number | undefined => statNow(path.resolve(buildDirectory, file))?.mtimeMs;
  const logTime = timeOf(NINJA_LOG) ?? Infinity;
  const dated = log.runs.filter(({ fileTime }) => fileTime > 0 && fileTime < logTime + 2 * SECOND);
  const began = beginningOf(dated, log.version, timeOf);
  const recent = new Set(
    dated.filter(({ fileTime, start }) => fileTime - Math.min(start, DELAY_MS) >= began - lagOf(fileTime)),
  );
  const endOf = (runs: readonly LoggedRun[]): number =>
    runs.some((run) => recent.has(run)) ? began + runs.reduce((end, run) => Math.max(end, run.end), 0) : logTime;

  const stretches = stretchesInOrder(log.runs);
  const tail = stretches.at(-1) ?? [];
  const newest = new Map(log.runs.map((run) => [run.outputs[0], run]));
  const isCompacted =
    tail.length <= CHANCE &&
    !log.runs.some((run) => run !== tail.at(-1) && run.outputs[0] === tail.at(-1)?.outputs[0]) &&
    stretches.filter((stretch) => stretch.some((run) => recent.has(run))).length > 1;
  // Before version 6, a step that leaves its output as it was gets the time of an input, or none.
  const isUndated = ({ fileTime, outputs }: LoggedRun): boolean =>
    fileTime === 0 || (log.version < 6 && Math.abs((timeOf(outputs[0]) ?? 0) - fileTime) > 1);

  const appended = isCompacted ? [] : lastBuildIn(tail, recent, isUndated, logTime - lagOf(logTime) - began);
  if (appended.length > 0) return { runs: appended, undated: [], endedAt: endOf(appended) };
  const all = [...newest.values()];
  const runs = recent.size > 0 ? all.filter((run) => recent.has(run)) : tail;
  const undated = recent.size > 0 ? all.filter(({ fileTime }) => fileTime === 0) : [];
  return { runs, undated, endedAt: endOf(runs) };
}

/** The latest time at which a build is known to have begun. */
function beginningOf(
  dated: readonly LoggedRun[],
  version: number,
  timeOf: (file: string) => number | undefined,
): number {
  // No step has a time later than its end.
  const began = dated.reduce((time, { fileTime, end }) => Math.max(time, fileTime - end), 0);
  const latest = dated.reduce<LoggedRun | undefined>((a, b) => (a && a.fileTime > b.fileTime ? a : b), undefined);
  // `ninja -t restat` puts the output's time in place of the step's start.
  const isStart = latest && version >= 6 && (timeOf(latest.outputs[0]) ?? 0) > latest.fileTime + 1;
  return isStart ? Math.max(began, latest.fileTime - latest.start - DELAY_MS) : began;
}

/** Some file systems keep only whole seconds. */
function lagOf(fileTime: number): number {
  return fileTime % SECOND === 0 ? SECOND : TICK_MS;
}

/** Within one build the ends never go back, and nothing is made twice. */
function stretchesInOrder(runs: readonly LoggedRun[]): LoggedRun[][] {
  const stretches: LoggedRun[][] = [];
  let made = new Set<string>();
  for (const run of runs.toReversed()) {
    const stretch = stretches.at(-1);
    if (stretch && run.end <= (stretch.at(-1)?.end ?? 0) && !made.has(run.outputs[0])) {
      stretch.push(run);
    } else {
      stretches.push([run]);
      made = new Set();
    }
    made.add(run.outputs[0]);
  }
  return stretches.map((stretch) => stretch.reverse()).reverse();
}

/** A short build that is followed by a longer step looks like one stretch. The log was last written `age` after the recent steps' build began. */
function lastBuildIn(
  stretch: readonly LoggedRun[],
  recent: ReadonlySet<LoggedRun>,
  isUndated: (run: LoggedRun) => boolean,
  age: number,
): readonly LoggedRun[] {
  const first = stretch.findIndex((run) => recent.has(run));
  if (first < 0) return stretch.slice(stretch.findLastIndex((run) => !isUndated(run)) + 1);

  const earliest = (runs: readonly LoggedRun[]): number =>
    runs.reduce((start, run) => Math.min(start, run.start), Infinity);
  // A build starts a step at once. Where none does, the clock has jumped, as it does when a computer sleeps.
  const beginsBuild = (runs: readonly LoggedRun[]): boolean => earliest(runs) < earliest(stretch) + SECOND;
  const last = stretch.findLastIndex((run) => recent.has(run));
  const after = stretch.slice(last + 1);
  const lastEnd = stretch[last]?.end ?? 0;
  const isLater = age - (stretch.at(-1)?.end ?? 0) > lastEnd && earliest(after) < lastEnd;
  if (isLater && beginsBuild(after) && after.every(isUndated)) return after;
  const rest = stretch.slice(stretch.slice(0, first).findLastIndex((run) => !isUndated(run)) + 1);
  return beginsBuild(rest) ? rest : stretch;
}
