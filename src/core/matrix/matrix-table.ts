import path from 'node:path';
import { alignColumns } from '../system/text-table';
import type { CellResult } from './matrix-cell';

/** One line for each combination after the heading, in order, each ending in its log's path from `folder`. */
export function matrixTable(results: readonly CellResult[], folder: string): string[] {
  const rows = results.map(({ name, outcome, detail, warnings, errors, seconds, log }) => {
    const hasStarted = outcome !== 'waiting' && !(outcome === 'cancelled' && seconds === 0);
    const state = outcome === 'running' ? detail || outcome : outcome;
    return hasStarted
      ? [name, state, String(warnings), String(errors), `${seconds.toFixed(1)} s`, path.relative(folder, log)]
      : [name, state];
  });
  const failures = results
    .filter(({ outcome }) => outcome === 'failed')
    .map(({ name, detail }) => `${name}: ${detail}`);
  return [
    ...alignColumns([['Combination', 'Outcome', 'Warnings', 'Errors', 'Time', 'Log'], ...rows]),
    ...(failures.length > 0 ? ['', ...failures] : []),
  ];
}
