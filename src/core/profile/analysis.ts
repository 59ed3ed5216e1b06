// From the times of a build's steps, whichever tool took them, to its profile.
import os from 'node:os';
import type { Edge } from '../build-log/build-graph';
import type { Snapshot } from '../driver/snapshot';
import type { BuildProfile, Step, TargetTime } from './build-profile';
import { headerCostsOf, type HeaderEvidence } from './header-costs';
import { type Places, placesOf } from './places';
import { idleCoresOf, lanesOf, type Span, toSeconds } from './schedule';
import { StepOrder } from './step-order';

export interface TimedEdge extends Span {
  readonly edge: Edge;
}

/** What a build directory says of one build. */
export interface Measurement extends Pick<HeaderEvidence, 'graph' | 'recorded' | 'durations'> {
  readonly timed: readonly TimedEdge[];
  readonly notes: readonly string[];
}

type Subject = Pick<BuildProfile, 'kind' | 'sourceDirectory' | 'buildDirectory' | 'label' | 'endedAt' | 'hasFailed'>;

export async function profileOf(
  subject: Subject,
  measurement: Measurement,
  snapshot: Snapshot | undefined,
): Promise<BuildProfile> {
  const began = measurement.timed.reduce((time, { start }) => Math.min(time, start), Infinity);
  const timed = measurement.timed
    .map(({ edge, start, end }) => ({ edge, start: start - began, end: end - began }))
    .sort((a, b) => b.end - b.start - (a.end - a.start));
  const durations = new Map(timed.map(({ edge, start, end }) => [edge, end - start]));
  const sumOf = (edges: readonly Edge[]): number =>
    toSeconds(edges.reduce((sum, edge) => sum + (durations.get(edge) ?? 0), 0));

  const edges = [...durations.keys()];
  const places = await placesOf(edges, subject.buildDirectory, snapshot);
  const lanes = lanesOf(timed);
  const steps = timed.map((span): Step => {
    const { edge, start, end } = span;
    return {
      output: outputOf(edge),
      target: edge.target,
      kind: edge.kind === 'compile' || edge.kind === 'link' ? edge.kind : 'custom',
      start: toSeconds(start),
      seconds: toSeconds(end - start),
      lane: lanes.get(span) ?? 0,
      location: places.ofStep(edge),
    };
  });
  const order = new StepOrder(measurement.graph, measurement.recorded);
  const critical = order.heaviestChain(durations);
  const cores = os.availableParallelism();
  return {
    ...subject,
    seconds: toSeconds(timed.reduce((time, { end }) => Math.max(time, end), 0)),
    workSeconds: sumOf(edges),
    lanes: new Set(lanes.values()).size,
    cores,
    steps,
    criticalPath: critical.map(outputOf),
    criticalSeconds: sumOf(critical),
    targets: targetTimesOf(steps, places),
    ...idleCoresOf(timed, cores),
    headers: await headerCostsOf({ ...measurement, ...subject }, order),
    parsedHeaders: [],
    templates: [],
    notes: measurement.notes,
  };
}

/** For a step that the build files no longer have. */
export function unknownEdge(output: string): Edge {
  const target = /CMakeFiles\/([^/]+)\.dir\//.exec(output)?.[1];
  return { outputs: [output], inputs: [], orderOnly: [], kind: target ? 'compile' : 'custom', target: target ?? '' };
}

function outputOf({ outputs }: Edge): string {
  return outputs[0] ?? '';
}

function targetTimesOf(steps: readonly Step[], places: Places): TargetTime[] {
  const sums = new Map<string, { seconds: number; steps: number }>();
  for (const { target, seconds } of steps.filter((step) => step.target !== '')) {
    const sum = sums.get(target);
    sums.set(target, { seconds: seconds + (sum?.seconds ?? 0), steps: 1 + (sum?.steps ?? 0) });
  }
  return Array.from(sums, ([name, sum]) => ({
    name,
    seconds: toSeconds(sum.seconds * 1000),
    steps: sum.steps,
    location: places.ofTarget(name),
  })).sort((a, b) => b.seconds - a.seconds);
}
