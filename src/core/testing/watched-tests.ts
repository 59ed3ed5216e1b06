// Gives each test of a run the wrapper and the variables that a checker or coverage asks for.
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Observation, Watch } from '../launch/instrument';
import type { BuildSetup } from '../setup/build-setup';
import { toCMakePath, unlessMissing } from '../system/files';
import type { Invocation } from '../system/process';
import type { CTest } from './ctest';
import { withCommandScript } from './replaced-commands';
import type { TestCase } from './test-case';
import { withProperties } from './test-launch';

const VARIABLE = 'CMAKE_WORKBENCH_TESTS';
const HOOK = `if(DEFINED ENV{${VARIABLE}})\n  include("$ENV{${VARIABLE}}")\n  unset(ENV{${VARIABLE}})\nendif()\n`;

export type Watches = ReadonlyMap<TestCase, Watch>;

/** `use` gets a call of CTest in which each of `tests` is watched. Only for a build directory of our own. */
export async function withWatchedTests<T>(
  tests: readonly TestCase[],
  observation: Observation,
  { setup, options }: CTest,
  invocation: Invocation,
  use: (invocation: Invocation, watches: Watches) => Promise<T>,
): Promise<T> {
  await addHook(path.resolve(setup.buildDirectory, options.testDirectory ?? ''));
  const watches = new Map<TestCase, Watch>();
  const watchedTests = tests.flatMap((test) => {
    if (!test.command) return [];
    const { name, command, workingDirectory: cwd } = test;
    const [program, ...args] = command;
    const environment = withProperties(test, invocation.environment);
    const watch = observation.watch({ name, program, args, cwd, environment });
    watches.set(test, watch);
    return { ...test, command: withVariables([...(watch.wrapper ?? []), ...command], watch, setup) };
  });
  return withCommandScript(watchedTests, (script) => {
    const { environment } = invocation;
    const variable = [VARIABLE, toCMakePath(script, environment.platform)] as const;
    return use({ ...invocation, environment: environment.with([variable]) }, watches);
  });
}

/** CMake writes this file anew each time that it runs. */
async function addHook(directory: string): Promise<void> {
  const file = path.join(directory, 'CTestTestfile.cmake');
  const text = await unlessMissing(fs.readFile(file, 'latin1'));
  if (text !== undefined && !text.startsWith(HOOK)) await fs.writeFile(file, HOOK + text, 'latin1');
}

/** They are set last, since a test's `ENVIRONMENT` would replace what it inherits. */
function withVariables(command: readonly string[], { variables = {} }: Watch, setup: BuildSetup): string[] {
  const assignments = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
  if (assignments.length === 0) return [...command];
  if (setup.configure.environment.variables.platform === 'win32')
    return [setup.cmake.path, '-E', 'env', ...assignments, ...command];
  // Unlike CMake's, this env becomes the program, so CTest still sees a crash. It takes a path with "=" for a variable.
  const shield = command[0]?.includes('=') ? ['/bin/sh', '-c', 'exec "$@"', 'sh'] : [];
  return ['/usr/bin/env', ...assignments, ...shield, ...command];
}
