import path from 'node:path';
import type { BuildGraph, Edge } from '../build-log/build-graph';
import { latestRuns, type LoggedRun, NINJA_LOG, type NinjaLog } from '../build-log/ninja-log';
import { NINJA_DEPS, readNinjaDependencies } from '../build-log/recorded-dependencies';
import { type Measurement, type TimedEdge, unknownEdge } from './analysis';

/** These run when there is nothing to build, too. They are known by name, since a log may outlive its build files. */
const UPKEEP = /^(build(-.+)?\.ninja|clean(:.+)?|help|CMakeFiles\/clean\.additional.*)$|CMakeFiles\/cmake\.verify_globs$/;

export function withoutUpkeep(log: NinjaLog): NinjaLog {
  return { ...log, runs: log.runs.filter(({ outputs }) => !outputs.some((output) => UPKEEP.test(output))) };
}

export function edgeOf({ producers }: BuildGraph, { outputs }: LoggedRun): Edge | undefined {
  for (const output of outputs) if (producers.has(output)) return producers.get(output);
  return undefined;
}

/** `runs` are those of the build in question. */
export async function measureNinja(
  buildDirectory: string,
  graph: BuildGraph,
  log: NinjaLog,
  runs: readonly LoggedRun[],
): Promise<Measurement> {
  const timed = new Map<Edge, TimedEdge>();
  let unknown = 0;
  for (const run of runs) {
    const known = edgeOf(graph, run);
    if (!known) unknown++;
    const edge = known ?? unknownEdge(run.outputs[0]);
    timed.set(edge, { edge, start: run.start, end: run.end });
  }
  const durations = new Map<Edge, number>();
  for (const [output, { start, end }] of latestRuns(log)) {
    const edge = graph.producers.get(output);
    if (edge) durations.set(edge, end - start);
  }

  const dependencies = await readNinjaDependencies(buildDirectory);
  const compiles = [...timed.keys()].some(({ kind }) => kind === 'compile');
  const [logFile, depsFile] = [path.join(buildDirectory, NINJA_LOG), path.join(buildDirectory, NINJA_DEPS)];
  const notes = [
    log.damagedLines > 0 && `${logFile} is cut short or damaged, so steps may be missing.`,
    unknown > 0 && `The project no longer has ${unknown} of these steps, so what they waited for is not known.`,
    dependencies?.isDamaged && `${depsFile} is cut short or damaged, so headers may be missing.`,
    compiles && !dependencies && `${depsFile} is missing or unreadable, so headers cannot be ranked.`,
  ].filter((note) => typeof note === 'string');
  return { graph, timed: [...timed.values()], durations, recorded: dependencies?.byOutput ?? new Map(), notes };
}
