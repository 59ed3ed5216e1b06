import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Executable } from '../driver/snapshot';
import type { Project } from '../project/project';
import { expand, expandAll, extendScope, type Scope } from '../settings/expansion';
import type { LaunchOptions } from '../settings/launch-settings';
import { LayeredEnvironment } from '../settings/layered-environment';
import { settingOrigin } from '../settings/origin';
import type { Settings } from '../settings/settings';
import type { BuildSetup } from '../setup/build-setup';
import { type ProjectContext, projectScope } from '../setup/project-context';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { isFile, statOf } from '../system/files';

/** How to start a program, with or without a debugger. */
export interface Launch {
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly environment: Environment;
}

/** Rejects if the program does not build. `build` lets one build serve several questions. */
export async function buildForLaunch(
  project: Project,
  name: string,
  build = (): Promise<number> => project.build([name]),
): Promise<void> {
  // After a change of kit, variant or preset during the build, another program would be started than was built.
  for (let built; !isDeepStrictEqual(built, project.selection.values);) {
    built = project.selection.values;
    if ((await build()) !== 0)
      throw new UserError(`"${name}" did not build, so it is not started. See Problems or the output.`, {
        kind: 'showOutput',
      });
  }
}

/** The target's own options win over those that `cmake.debugConfig` gives to every program. */
export async function launchOf(
  target: Executable,
  setup: BuildSetup,
  context: ProjectContext,
): Promise<Launch> {
  const settings = context.workspace.settings();
  const shared = settings.get('debugConfig');
  const own = launchOptionsOf(target.name, settings);
  const base = launchScope(setup, context);
  const sharedVariables = Object.fromEntries(
    (shared.environment ?? []).map(({ name, value }) => [name, value]),
  );
  const layers = new LayeredEnvironment(setup.build.environment.variables)
    .withWritten({ origin: settingOrigin('debugConfig'), variables: sharedVariables }, base)
    .withWritten({ origin: settingOrigin('launchOptions'), variables: own.environment ?? {} }, base);
  const scope = layers.scope(base);

  const written = own.cwd ?? shared.cwd;
  const cwd = written
    ? path.resolve(context.workspace.folder.path, await expand(written, scope))
    : path.resolve(setup.buildDirectory, target.workingDirectory ?? path.dirname(target.artifact));
  if (!(await isFile(target.artifact))) {
    throw new UserError(
      `${target.artifact} does not exist. Build it, or turn cmake.buildBeforeRun on.`,
      openSetting('cmake.buildBeforeRun'),
    );
  }
  if (!(await statOf(cwd))?.isDirectory()) {
    throw new UserError(
      `The working directory of "${target.name}", ${cwd}, does not exist. Create it, or set another.`,
      openSetting('cmake.launchOptions'),
    );
  }
  const args = await expandAll(own.args ?? shared.args ?? [], scope);
  return { name: target.name, program: target.artifact, args, cwd, environment: await layers.evaluate() };
}

/** Looked up in a map, so that a target named "constructor" finds nothing of an object's prototype. */
export function launchOptionsOf(target: string, settings: Settings): LaunchOptions {
  return new Map(Object.entries(settings.get('launchOptions'))).get(target) ?? {};
}

function launchScope(setup: BuildSetup, context: ProjectContext): Scope {
  const scope = projectScope(context);
  return extendScope(scope, {
    // The program has just been built, so the substitutions that would build it need not.
    kinds: {
      command: (id) =>
        scope.kinds.command?.(id.replace(/^cmake\.launchTarget(?=[A-Z])/, 'cmake.getLaunchTarget')),
    },
    variables: { buildType: () => setup.buildType ?? '', generator: () => setup.generator.value.name },
  });
}

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

/**
 * Splits a line from an input box, which no shell ever sees. Quotes keep spaces. A backslash escapes nothing,
 * so that Windows paths can be typed as they are.
 */
export function splitArguments(line: string): string[] {
  if (line.replace(WORD, '').trim() !== '') throw new UserError('A quote is not closed.');
  return (line.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function joinArguments(args: readonly string[]): string {
  return args.map((arg) => (/^[^\s"']+$/.test(arg) ? arg : `"${arg.replaceAll('"', `"'"'"`)}"`)).join(' ');
}
