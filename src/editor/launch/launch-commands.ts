import { type Launch, launchIn } from '../../core/launch/launch';
import type { Project } from '../../core/project/project';
import { textArgument } from '../commands/calls';
import type { declared, Handler, Handlers } from '../commands/catalog';
import { forAllProjects, type Services } from '../projects/services';
import type { Builds } from '../tasks/builds';
import type { Debuggers } from './debuggers';
import { setLaunchOptions } from './launch-options';
import {
  hasPrograms,
  pickProgram,
  programFor,
  programNamed,
  readyToRun,
  selectLaunchTarget,
} from './launch-target';
import type { LaunchTerminals } from './launch-terminals';

type Start = (project: Project, launch: Launch) => Promise<unknown>;

export function launchCommands(
  services: Services,
  builds: Builds,
  debuggers: Debuggers,
  terminals: LaunchTerminals,
): Handlers<typeof declared.launch> {
  const { projects, preflight } = services;

  const prepare = async (project: Project, name?: unknown): Promise<Launch> => {
    await preflight.ensureSelected(project);
    const target = await readyToRun(project, name, preflight, (targets) => builds.build(project, targets));
    return launchIn(project, target);
  };

  const run: Start = (project, launch) => terminals.run(project, launch);
  const debug: Start = async (project, launch) => (await debuggers.debug(project, launch)).session;

  const one =
    (start: Start): Handler =>
    async (folder, name, sourceDirectory) => {
      const project = await projects.resolve(folder, sourceDirectory);
      return start(project, await prepare(project, name));
    };

  const all =
    (start: Start): Handler =>
    () =>
      forAllProjects(services, async (project) => {
        if (hasPrograms(await preflight.modelOf(project))) await start(project, await prepare(project));
        return 0;
      });

  const selectingProgram =
    (buildsItToo: boolean): Handler =>
    async (folder, argument, sourceDirectory) => {
      const project = await projects.resolve(folder, sourceDirectory);
      const name = textArgument(argument);
      const target = await (name === undefined
        ? pickProgram(project, await preflight.modelOf(project))
        : programNamed(project, name, preflight));
      await selectLaunchTarget(project, target, buildsItToo);
      return target.artifact;
    };

  return {
    'cmake.launchTarget': one(run),
    'cmake.launchTargetAll': all(run),
    'cmake.debugTarget': one(debug),
    'cmake.debugTargetAll': all(debug),

    async 'cmake.setLaunchOptions'(folder, name, options) {
      const project = await projects.resolve(folder);
      await setLaunchOptions(project, (await programFor(project, name, preflight)).name, options);
      return true;
    },

    'cmake.selectLaunchTarget': selectingProgram(false),
    'cmake.selectBuildAndLaunchTarget': selectingProgram(true),
  };
}
