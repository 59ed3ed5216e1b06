// How a layer, which is a process of its own, hands its results to the runner, and how a run ends.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** `retried` holds the titles of the tests that passed only on a retry. */
export function writeTally(file, { passed, failed, retried }) {
  writeFileSync(file, JSON.stringify({ passed, failed, retried }));
}

/** A layer that never reached its end has no counts. */
export function readTally(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { passed: 0, failed: 0, retried: [] };
}

/** The last lines of a run. `.ci/run` reads both kinds. */
export function closingLines(tallies) {
  const total = (key) => tallies.reduce((sum, tally) => sum + tally[key], 0);
  return [
    ...tallies.flatMap(({ retried }) => retried).map((title) => `Passed only on a retry: ${title}`),
    `${total('passed')} passed, ${total('failed')} failed`,
  ].join('\n');
}
