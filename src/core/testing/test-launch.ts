import { isObject } from '../documents/validation';
import type { Launch } from '../launch/launch';
import { LaunchValues } from '../launch/launch-values';
import type { Workspace } from '../settings/workspace';
import type { BuildSetup } from '../setup/build-setup';
import type { ProjectContext } from '../setup/project-context';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { listProperty, splitAt, type TestCase } from './test-case';

/** As CTest would start the test, but also with the variables that a debugged program gets. */
export async function launchOfTest(
  test: TestCase,
  setup: BuildSetup,
  context: ProjectContext,
): Promise<Launch> {
  if (!test.command) {
    throw new UserError(
      `The program of the test "${test.name}" does not exist. Build it, or turn cmake.buildBeforeRun on.`,
      openSetting('cmake.buildBeforeRun'),
    );
  }
  const [program, ...args] = test.command;
  const values = new LaunchValues(setup, context, { ofTest: (below) => withProperties(test, below) });
  return {
    name: test.name,
    program,
    args,
    cwd: test.workingDirectory,
    environment: await values.environment(),
    debugKeys: () => values.debugKeys('program'),
  };
}

export function withProperties(test: TestCase, inherited: Environment): Environment {
  const base = inherited.with(listProperty(test, 'ENVIRONMENT').map((entry) => splitAt('=', entry)));
  return listProperty(test, 'ENVIRONMENT_MODIFICATION').reduce((current, entry) => {
    const [name, operation] = splitAt('=', entry);
    return current.with([[name, modified(name, operation, current, base)]]);
  }, base);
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

const PLACEHOLDER = /\$\{cmake\.test(Program|Args|WorkingDirectory)\}/g;
const ARGS = '${cmake.testArgs}';
const ENVIRONMENT = '${cmake.testEnvironment}';

/**
 * What a test may be debugged with, likeliest first. `null` is the detected debugger. If there is more than one, the
 * user is to be asked.
 */
export function waysToDebug<T extends { readonly name: string }>(
  configurations: readonly T[],
  workspace: Workspace,
): (T | null)[] {
  const settings = workspace.settings();
  if (settings.get('ctest.neverDebugTestsWithLaunchConfiguration')) return [null];
  const name = settings.get('ctest.debugLaunchTarget');
  const named = configurations.find((configuration) => configuration.name === name);
  if (named) return [named];
  if (name)
    workspace.log.warn(
      `cmake.ctest.debugLaunchTarget is ignored: no launch configuration is named "${name}".`,
    );
  const isForTests = (configuration: T): boolean => JSON.stringify(configuration).includes('${cmake.test');
  return [
    ...configurations.filter(isForTests),
    null,
    ...configurations.filter((other) => !isForTests(other)),
  ];
}

/** Fills the `${cmake.test…}` placeholders of a launch configuration. A debugger has `inherited` without being told. */
export function fillPlaceholders<T extends object>(
  configuration: T,
  launch: Launch,
  inherited: Environment,
): T {
  const variables = launch.environment.changesFrom(inherited).filter(([, value]) => value !== undefined);
  const texts: Record<string, string> = {
    Program: launch.program,
    Args: launch.args.join(' '),
    WorkingDirectory: launch.cwd,
  };

  const fill = (value: unknown, key?: string): unknown => {
    if (value === ARGS) return launch.args;
    // Debuggers that call it "env" take an object.
    if (value === ENVIRONMENT)
      return key === 'env'
        ? Object.fromEntries(variables)
        : variables.map(([name, text]) => ({ name, value: text }));
    if (typeof value === 'string')
      return value.replace(PLACEHOLDER, (whole, name: string) => texts[name] ?? whole);
    if (Array.isArray(value))
      return value.flatMap((item) => (item === ARGS || item === ENVIRONMENT ? fill(item) : [fill(item)]));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, fill(item, name)]));
  };
  return fill(configuration) as T;
}
