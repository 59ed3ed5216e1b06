import os from 'node:os';
import path from 'node:path';
import { expand, expandAll, extendScope, type Scope } from '../settings/expansion';
import type { Settings } from '../settings/settings';
import type { Workspace } from '../settings/workspace';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { realPathOf } from '../system/files';
import { findProgram } from '../system/programs';
import type { BuildSetup, Companion, CompanionCall, SetupRequest } from './build-setup';
import type { CMakeProgram } from './cmake-program';

const companions = {
  test: { program: 'ctest', pathSetting: 'ctestPath' },
  package: { program: 'cpack', pathSetting: 'cpackPath' },
} as const;

interface Context {
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly scope: Scope;
  readonly environment: Environment;
}

export async function companionCalls(
  request: SetupRequest,
  resolve: (companion: Companion) => Promise<CompanionCall>,
): Promise<BuildSetup['companions']> {
  const calls: Partial<Record<Companion, CompanionCall>> = {};
  for (const companion of request.companions ?? []) calls[companion] = await resolve(companion);
  return calls;
}

/** Which test runs is not known while a setup is resolved, so this stays in the arguments until it is. */
const TEST_NAME = '${testName}';

/** What the Test Explorer needs to know besides the call itself. */
export interface TestCall extends CompanionCall {
  /** `args` with a preset spelled out and `${testName}` still open. */
  readonly openArgs?: readonly string[];
  readonly coverageFiles?: readonly string[];
}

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
export async function writtenCompanion(
  companion: Companion,
  cmake: CMakeProgram,
  { spelledOut, short = spelledOut }: LeadingArguments,
  context: Context,
): Promise<Pick<TestCall, 'command' | 'args' | 'openArgs' | 'coverageFiles'>> {
  const { workspace, settings, scope } = context;
  const command = await findCompanion(companion, cmake, context);
  if (companion === 'package')
    return { command, args: [...short, ...(await expandAll(settings.get('cpackArgs'), scope))] };

  const written = await expandAll(settings.get('ctestArgs'), keepingTestName(scope));
  const jobs = parallelTestArguments(settings, [...spelledOut, ...written]);
  const coverageFiles = await expandAll(settings.get('coverageInfoFiles'), scope);
  return {
    command,
    args: withTestName([...short, ...jobs, ...written], ''),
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

async function findCompanion(
  companion: Companion,
  cmake: CMakeProgram,
  { workspace, settings, scope, environment }: Context,
): Promise<string> {
  const { program, pathSetting } = companions[companion];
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
