import * as vscode from 'vscode';
import type { Executable } from '../../core/driver/snapshot';
import { type Launch, launchOf } from '../../core/launch/launch';
import type { Project } from '../../core/project/project';
import { openSetting, UserError } from '../../core/system/errors';
import { folderArgument, textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import { forAllProjects } from '../projects/all-projects';
import type { Services } from '../services';
import { hasPrograms, launchTargetOf, programNamed, readyToRun } from '../targets/launch-target';
import { setLaunchOptions } from './launch-options';
import type { LaunchTerminals } from './launch-terminals';

type Start = (project: Project, launch: Launch) => Promise<unknown>;

export function launchCommands(
  services: Services,
  terminals: LaunchTerminals,
): Handlers<'Running and debugging'> {
  const { projects, preflight, debuggers } = services;

  const targetOf = (project: Project, argument: unknown): Promise<Executable> => {
    const name = textArgument(argument);
    return name === undefined ? launchTargetOf(project, preflight) : programNamed(project, name, preflight);
  };

  const prepare = async (project: Project, name?: unknown): Promise<Launch> => {
    await preflight.ensureSelected(project);
    const target = await readyToRun(project, await targetOf(project, name), preflight);
    return launchOf(target, (await project.plan()).setup, project.context);
  };

  const run: Start = (project, launch) => terminals.run(project, launch);
  const debug: Start = async (project, launch) => (await debuggers.debug(project, launch)).session;

  const one =
    (start: Start): Handler =>
    async (folder, name) => {
      const project = await projects.resolve(folder);
      return start(project, await prepare(project, name));
    };

  const all =
    (start: Start): Handler =>
    () =>
      forAllProjects(services, async (project) => {
        if (hasPrograms(await preflight.modelOf(project))) await start(project, await prepare(project));
        return 0;
      });

  return {
    'cmake.launchTarget': one(run),
    'cmake.launchTargetAll': all(run),
    'cmake.debugTarget': one(debug),
    'cmake.debugTargetAll': all(debug),

    async 'cmake.setLaunchOptions'(folder, name, options) {
      const project = await projects.resolve(folder);
      await setLaunchOptions(project, (await targetOf(project, name)).name, options);
      return true;
    },

    async 'cmake.compileFile'(argument) {
      const file = folderArgument(argument) ?? vscode.window.activeTextEditor?.document.uri.fsPath;
      if (file === undefined) throw new UserError('No file is open. Open the source file to compile.');
      // A project may compile files that lie outside its folder.
      const project = await projects.resolve(file).catch(() => projects.resolve());
      if (!project.workspace.settings().get('loadCompileCommands')) {
        throw new UserError(
          'Compiling one file needs cmake.loadCompileCommands. Turn it on.',
          openSetting('cmake.loadCompileCommands'),
        );
      }
      await preflight.prepare(project);
      return project.run({
        steps: [{ kind: 'custom', run: (setup, driver, context) => driver.compile(setup, file, context) }],
      });
    },
  };
}
