import path from 'node:path';
import type { BuildGraph, Edge } from '../build-log/build-graph';
import { type LoggedRun, NINJA_LOG, type NinjaLog } from '../build-log/ninja-log';
import { NINJA_DEPS, readNinjaDependencies } from '../build-log/recorded-dependencies';
import { type Measurement, type TimedEdge, unknownEdge } from './analysis';

/** These run when there is nothing to build, too. They are known by name, since a log may outlive its build files. */
const UPKEEP =
  /^(build(-.+)?\.ninja|clean(:.+)?|help|CMakeFiles\/clean\.additional.*)$|CMakeFiles\/cmake\.verify_globs$/;

export function withoutUpkeep(log: NinjaLog): NinjaLog {
  return { ...log, runs: log.runs.filter(({ outputs }) => !outputs.some((output) => UPKEEP.test(output))) };
}

/** `runs` are those of the build in question. */
export async function measureNinja(
  buildDirectory: string,
  graph: BuildGraph,
  log: NinjaLog,
  runs: readonly LoggedRun[],
): Promise<Measurement> {
  const wanted = new Set(runs);
  const timed = new Map<Edge, TimedEdge>();
  const durations = new Map<Edge, number>();
  let unknown = 0;
  for (const run of log.runs) {
    const { outputs, start, end } = run;
    // Two steps with the same command and times look like one in the log.
    const edges = outputs.map((output) => graph.producers.get(output)).filter((edge) => edge !== undefined);
    for (const edge of edges) durations.set(edge, end - start);
    if (!wanted.has(run)) continue;
    if (edges.length === 0) unknown++;
    for (const edge of edges.length > 0 ? edges : [unknownEdge(outputs[0])])
      timed.set(edge, { edge, start, end });
  }

  const dependencies = await readNinjaDependencies(buildDirectory);
  const compiles = [...timed.keys()].some(({ kind }) => kind === 'compile');
  const [logFile, depsFile] = [path.join(buildDirectory, NINJA_LOG), path.join(buildDirectory, NINJA_DEPS)];
  const notes = [
    log.damagedLines > 0 && `${logFile} is cut short or damaged, so steps may be missing.`,
    unknown > 0 &&
      `The project no longer has ${unknown} of these steps, so what they waited for is not known.`,
    dependencies?.isDamaged && `${depsFile} is cut short or damaged, so headers may be missing.`,
    compiles && !dependencies && `${depsFile} is missing or unreadable, so headers cannot be ranked.`,
  ].filter((note) => typeof note === 'string');
  return {
    graph,
    timed: [...timed.values()],
    durations,
    recorded: dependencies?.byOutput ?? new Map(),
    notes,
  };
}
