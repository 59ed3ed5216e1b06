// How the steps of a build shared the machine. Times are whole milliseconds.
import type { IdleCores } from './build-profile';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export function toSeconds(milliseconds: number): number {
  return Math.round(milliseconds) / 1000;
}

/** No log says which job ran a step, so each gets a lane that was free when it started. */
export function lanesOf(spans: readonly Span[]): Map<Span, number> {
  const byStart = spans.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const byEnd = byStart.toSorted((a, b) => a.end - b.end);
  const lanes = new Map<Span, number>();
  const free: number[] = [];
  let [count, ended] = [0, 0];
  for (const span of byStart) {
    for (let other = byEnd[ended]; other && other.end <= span.start; other = byEnd[++ended]) {
      const lane = lanes.get(other);
      if (lane === undefined) break;
      free.push(lane);
    }
    lanes.set(span, free.pop() ?? count++);
  }
  return lanes;
}

export function idleCoresOf(spans: readonly Span[], cores: number): { idle: IdleCores[]; idleSeconds: number } {
  const changes = new Map<number, number>();
  for (const { start, end } of spans) {
    changes.set(start, (changes.get(start) ?? 0) + 1);
    changes.set(end, (changes.get(end) ?? 0) - 1);
  }
  const times = [...changes.keys()].sort((a, b) => a - b);
  const idle: IdleCores[] = [];
  let [running, total] = [0, 0];
  for (const [index, time] of times.slice(0, -1).entries()) {
    running += changes.get(time) ?? 0;
    const unused = Math.max(cores - running, 0);
    total += unused * ((times[index + 1] ?? time) - time);
    if (unused !== idle.at(-1)?.cores) idle.push({ start: toSeconds(time), cores: unused });
  }
  return { idle, idleSeconds: toSeconds(total) };
}
