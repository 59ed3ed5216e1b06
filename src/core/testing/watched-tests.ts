// CTest has no option that gives each test a wrapper and variables of its own. It does read its tests as CMake code,
// so for one run `add_test` is replaced. The tests keep their order, properties and fixtures.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { withTemporaryFile } from '../documents/text-file';
import type { Observation, Watch } from '../launch/instrument';
import type { BuildSetup } from '../setup/build-setup';
import { toCMakePath, unlessMissing } from '../system/files';
import type { Invocation } from '../system/process';
import type { CTest } from './ctest';
import type { TestCase } from './test-case';
import { withProperties } from './test-launch';

const VARIABLE = 'CMAKE_WORKBENCH_TESTS';
const HOOK = `if(DEFINED ENV{${VARIABLE}})\n  include("$ENV{${VARIABLE}}")\nendif()\n`;

/** Looks for a file that is named after the test's id. */
const ADD_TEST = `set(_workbench_folder "\${CMAKE_CURRENT_LIST_DIR}")
unset(ENV{${VARIABLE}})
function(add_test)
  get_property(count GLOBAL PROPERTY "workbench \${ARGV0}")
  math(EXPR count "0\${count} + 1")
  set_property(GLOBAL PROPERTY "workbench \${ARGV0}" \${count})
  string(SHA256 key "\${count}:\${ARGV0}")
  if(EXISTS "\${_workbench_folder}/\${key}")
    include("\${_workbench_folder}/\${key}")
  else()
    _add_test("\${ARGV0}" "\${ARGV1}")
  endif()
endfunction()
`;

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
  return withTemporaryFile('tests.cmake', ADD_TEST, async (script) => {
    const watches = new Map<TestCase, Watch>();
    for (const test of tests) {
      if (!test.command) continue;
      const { id, name, command, workingDirectory: cwd } = test;
      const [program, ...args] = command;
      const environment = withProperties(test, invocation.environment);
      const watch = observation.watch({ name, program, args, cwd, environment });
      watches.set(test, watch);
      const words = [name, ...withVariables([...(watch.wrapper ?? []), ...command], watch, setup)];
      const file = path.join(path.dirname(script), createHash('sha256').update(id).digest('hex'));
      await fs.writeFile(file, `_add_test(${words.map(quoted).join(' ')})\n`);
    }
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

function quoted(text: string): string {
  return `"${text.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}
