// How a layer, which is a process of its own, hands its results to the runner, and how a run ends.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** `retried` holds the titles of the tests that passed only on a retry, and `seconds` the time of each file. */
export function writeTally(file, { passed, failed, retried, seconds }) {
  writeFileSync(file, JSON.stringify({ passed, failed, retried, seconds }));
}

/** A layer that never reached its end has no counts. */
export function readTally(file) {
  return existsSync(file)
    ? JSON.parse(readFileSync(file, 'utf8'))
    : { passed: 0, failed: 0, retried: [], seconds: {} };
}

/** How long a layer took, and its slowest files. */
export function timeLine({ layer, elapsed, seconds }) {
  const slowest = Object.keys(seconds)
    .sort((a, b) => seconds[b] - seconds[a])
    .slice(0, 5)
    .map((file) => `${file} ${Math.round(seconds[file])}`);
  return `${layer}: ${Math.round(elapsed)} s (${slowest.join(', ')})`;
}

/** The last lines of a run. `.ci/run` reads both kinds. */
export function closingLines(tallies) {
  const total = (key) => tallies.reduce((sum, tally) => sum + tally[key], 0);
  return [
    ...tallies.flatMap(({ retried }) => retried).map((title) => `Passed only on a retry: ${title}`),
    `${total('passed')} passed, ${total('failed')} failed`,
  ].join('\n');
}
