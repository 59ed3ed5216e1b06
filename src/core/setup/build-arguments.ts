import os from 'node:os';
import { expandAll, type Scope } from '../settings/expansion';
import type { Settings } from '../settings/settings';
import type { Environment } from '../system/environment';
import type { Generator } from './generator';

/** `cmake.buildArgs` and `cmake.buildToolArgs`. People also end the first with `--` and tool arguments. */
export async function writtenBuildArguments(
  settings: Settings,
  scope: Scope,
): Promise<{ args: string[]; toolArgs: string[] }> {
  const written = await expandAll(settings.get('buildArgs'), scope);
  const end = written.includes('--') ? written.indexOf('--') : written.length;
  return {
    args: written.slice(0, end),
    toolArgs: [...written.slice(end + 1), ...(await expandAll(settings.get('buildToolArgs'), scope))],
  };
}

/** Last on a command line, where it wins over any other number of jobs. */
export function jobLimit(jobs: number | undefined): string[] {
  return jobs === undefined ? [] : ['--parallel', String(jobs)];
}

export function parallelArguments(jobs: number, generator: Generator, environment: Environment): string[] {
  if (jobs > 0) return ['--parallel', String(jobs)];
  // Ninja chooses well by itself, and NMake runs one job whatever it is told.
  const isDecided =
    /Ninja|^NMake Makefiles$/.test(generator.name) || environment.get('CMAKE_BUILD_PARALLEL_LEVEL');
  return isDecided ? [] : ['--parallel', String(os.availableParallelism())];
}
