// How a layer, which is a process of its own, hands its counts to the runner.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

export function writeTally(file, { passed, failed }) {
  writeFileSync(file, JSON.stringify({ passed, failed }));
}

/** A layer that never reached its end has no counts. */
export function readTally(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { passed: 0, failed: 0 };
}
