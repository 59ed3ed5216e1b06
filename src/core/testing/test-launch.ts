import type { Launch } from '../launch/launch';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { listProperty, splitAt, type TestCase } from './test-case';

/** How CTest would start the test, given the environment that CTest itself runs in. */
export function launchOfTest(test: TestCase, inherited: Environment): Launch {
  if (!test.command) {
    throw new UserError(
      `The program of the test "${test.name}" does not exist. Build it, or turn cmake.buildBeforeRun on.`,
      openSetting('cmake.buildBeforeRun'),
    );
  }
  const [program, ...args] = test.command;
  const base = inherited.with(listProperty(test, 'ENVIRONMENT').map((entry) => splitAt('=', entry)));
  const environment = listProperty(test, 'ENVIRONMENT_MODIFICATION').reduce((current, entry) => {
    const [name, operation] = splitAt('=', entry);
    return current.with([[name, modified(name, operation, current, base)]]);
  }, base);
  return { name: test.name, program, args, cwd: test.workingDirectory, environment };
}

function modified(
  name: string,
  written: string,
  current: Environment,
  base: Environment,
): string | undefined {
  const [operation, operand] = splitAt(':', written);
  if (operation === 'reset') return base.get(name);
  if (operation === 'unset') return undefined;
  if (operation === 'set') return operand;

  const [, kind, end] = /^(string|path_list|cmake_list)_(append|prepend)$/.exec(operation) ?? [];
  if (kind === undefined)
    throw new UserError(
      `"${name}=${written}" in ENVIRONMENT_MODIFICATION has no known operation. Correct it.`,
    );
  const value = current.get(name);
  if (!value) return operand;
  const separator = kind === 'string' ? '' : kind === 'path_list' && current.platform !== 'win32' ? ':' : ';';
  return (end === 'append' ? [value, operand] : [operand, value]).join(separator);
}
