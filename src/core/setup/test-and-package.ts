import os from 'node:os';
import path from 'node:path';
import { expand, expandAll, extendScope, type Scope } from '../settings/expansion';
import type { Settings } from '../settings/settings';
import type { Workspace } from '../settings/workspace';
import { type Environment, findProgram } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { realPathOf } from '../system/files';
import type { TestOrPackage, TestOrPackageCall } from './build-setup';
import type { CMakeProgram } from './cmake-program';
import { lastValueOf } from './written-arguments';

const programs = {
  test: { program: 'ctest', pathSetting: 'ctestPath' },
  package: { program: 'cpack', pathSetting: 'cpackPath' },
} as const;

interface Context {
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly scope: Scope;
  readonly environment: Environment;
}

/** Which test runs is not known while a setup is resolved, so this stays in the arguments until it is. */
const TEST_NAME = '${testName}';

/** What a kit or preset gives to a call, ahead of the settings' arguments. */
interface LeadingArguments {
  readonly spelledOut: readonly string[];
  /** To use in their place, as `--preset` is. */
  readonly short?: readonly string[];
}

export function withTestName(args: readonly string[], name: string): string[] {
  return args.map((arg) => arg.replaceAll(TEST_NAME, () => name));
}

export function keepingTestName(scope: Scope): Scope {
  return extendScope(scope, { variables: { testName: () => TEST_NAME } });
}

/** The program and the arguments for CTest or CPack. */
export async function writtenCall(
  tool: TestOrPackage,
  cmake: CMakeProgram,
  { spelledOut, short = spelledOut }: LeadingArguments,
  context: Context,
): Promise<Pick<TestOrPackageCall, 'command' | 'args' | 'configurations' | 'openArgs' | 'coverageFiles'>> {
  const { workspace, settings, scope } = context;
  const command = await findTool(tool, cmake, context);
  const configurationsWith = (args: readonly string[]): string[] =>
    lastValueOf(['-C', '--build-config'], [...spelledOut, ...args])?.split(';') ?? [];
  if (tool === 'package') {
    const written = await expandAll(settings.get('cpackArgs'), scope);
    return { command, args: [...short, ...written], configurations: configurationsWith(written) };
  }

  const written = await expandAll(settings.get('ctestArgs'), keepingTestName(scope));
  const jobs = parallelTestArguments(settings, [...spelledOut, ...written]);
  const coverageFiles = await expandAll(settings.get('coverageInfoFiles'), scope);
  return {
    command,
    args: withTestName([...short, ...jobs, ...written], ''),
    configurations: configurationsWith(written),
    openArgs: [...spelledOut, ...jobs, ...written],
    coverageFiles: coverageFiles.map((file) => path.resolve(workspace.folder.path, file)),
  };
}

function parallelTestArguments(settings: Settings, others: readonly string[]): string[] {
  const isDecided = others.some((arg) => /^(-j|--parallel)/.test(arg));
  if (isDecided || !settings.get('ctest.allowParallelJobs')) return [];
  const jobs =
    settings.get('ctest.parallelJobs') || settings.get('parallelJobs') || os.availableParallelism();
  return ['-j', String(jobs)];
}

async function findTool(
  tool: TestOrPackage,
  cmake: CMakeProgram,
  { workspace, settings, scope, environment }: Context,
): Promise<string> {
  const { program, pathSetting } = programs[tool];
  const written = await expand(settings.get(pathSetting) ?? '', scope);
  const beside = (file: string): string =>
    path.join(path.dirname(file), path.basename(file).replace(/cmake/i, program));
  const candidates = written
    ? [path.basename(written) === written ? written : path.resolve(workspace.folder.path, written)]
    : [beside(cmake.path), beside(await realPathOf(cmake.path)), program].filter((file) =>
        path.basename(file).includes(program),
      );

  for (const candidate of candidates) {
    const command = await findProgram(candidate, environment);
    if (command) return command;
  }
  throw new UserError(
    `${written || program} was not found. Set cmake.${pathSetting} to where it is.`,
    openSetting(`cmake.${pathSetting}`),
  );
}
