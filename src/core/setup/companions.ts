import path from 'node:path';
import { expand, expandAll, type Scope } from '../settings/expansion';
import type { Settings } from '../settings/settings';
import type { Workspace } from '../settings/workspace';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { realPathOf } from '../system/files';
import { findProgram } from '../system/programs';
import type { BuildSetup, Companion, CompanionCall, SetupRequest } from './build-setup';
import type { CMakeProgram } from './cmake-program';

const companions = {
  test: { program: 'ctest', pathSetting: 'ctestPath', argsSetting: 'ctestArgs' },
  package: { program: 'cpack', pathSetting: 'cpackPath', argsSetting: 'cpackArgs' },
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

/** The program and the arguments that the settings give for CTest or CPack. */
export async function writtenCompanion(
  companion: Companion,
  cmake: CMakeProgram,
  { workspace, settings, scope, environment }: Context,
): Promise<{ command: string; args: string[] }> {
  const { program, pathSetting, argsSetting } = companions[companion];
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
    if (command) return { command, args: await expandAll(settings.get(argsSetting), scope) };
  }
  throw new UserError(
    `${written || program} was not found. Set cmake.${pathSetting} to where it is.`,
    openSetting(`cmake.${pathSetting}`),
  );
}
