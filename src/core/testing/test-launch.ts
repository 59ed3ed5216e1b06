import path from 'node:path';
import { isObject } from '../documents/validation';
import type { Snapshot } from '../driver/snapshot';
import { isQemu } from '../launch/debug-stub';
import { type Launch, wordsOf } from '../launch/launch';
import { LaunchValues } from '../launch/launch-values';
import { reportedLaunchersOf } from '../launch/launchers';
import { isElfFile, otherMachineOf, refusalToStart } from '../launch/machine';
import type { Workspace } from '../settings/workspace';
import type { BuildSetup } from '../setup/build-setup';
import type { ProjectContext } from '../setup/project-context';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { resolvePath } from '../system/files';
import type { Host } from '../system/host';
import { listProperty, splitAt, type TestCase } from './test-case';
import type { TestResult } from './test-result';

/** As CTest would start the test, but also with the variables that a debugged program gets. */
export async function launchOfTest(
  test: TestCase,
  setup: BuildSetup,
  context: ProjectContext,
  snapshot?: Snapshot,
): Promise<Launch> {
  if (!test.command) {
    throw new UserError(
      `The program of the test "${test.name}" does not exist. Build it, or turn cmake.buildBeforeRun on.`,
      openSetting('cmake.buildBeforeRun'),
    );
  }
  const start = startOfProgram(test.command, context.workspace.host, snapshot);
  const [program = '', ...args] = test.command.slice(start);
  const values = new LaunchValues(setup, context, { ofTest: (below) => withProperties(test, below) });
  return {
    name: test.name,
    launchers: test.command.slice(0, start),
    program,
    args,
    cwd: test.workingDirectory,
    environment: await values.environment(),
    debugKeys: () => values.debugKeys('program'),
  };
}

/** CTest's command has the launchers before the program, with nothing to tell them apart. */
function startOfProgram(command: readonly string[], host: Host, snapshot: Snapshot | undefined): number {
  const isForOtherMachine = (word: string, index: number): boolean =>
    path.isAbsolute(word) &&
    (otherMachineOf(word, host) !== undefined || (command.slice(0, index).some(isQemu) && isElfFile(word)));
  const isAfterItsLaunchers = (word: string, index: number): boolean =>
    !!snapshot?.targets.some(
      (target) =>
        target.launchers &&
        target.artifact === resolvePath(word) &&
        reportedLaunchersOf(target, snapshot).length === index,
    );
  const reported = command.findIndex(isAfterItsLaunchers);
  if (reported >= 0) return reported;
  // A program of the project that takes a foreign one as its argument is no launcher.
  const isOwn = snapshot?.targets.some(({ artifact }) => artifact === resolvePath(command[0] ?? ''));
  return isOwn ? 0 : Math.max(0, command.findIndex(isForOtherMachine));
}

/** CTest says only "BAD_COMMAND" of a program for another machine, or passes on what a shell makes of it. */
export function withCauseOfFailure(test: TestCase, result: TestResult, host: Host): TestResult {
  const hasFailed = result.outcome === 'failed' || result.outcome === 'errored';
  const message = hasFailed && test.command && refusalToStart(test.name, test.command[0], host);
  return message ? { ...result, outcome: 'errored', failures: [{ message }] } : result;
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
  const [program = '', ...args] = wordsOf(launch);
  const texts: Record<string, string> = {
    Program: program,
    Args: args.join(' '),
    WorkingDirectory: launch.cwd,
  };

  const fill = (value: unknown, key?: string): unknown => {
    if (value === ARGS) return args;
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
