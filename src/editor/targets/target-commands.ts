import { PRESET_TARGETS } from '../../core/project/job';
import { textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { programNamed, selectLaunchTarget } from './launch-target';
import { pickBuildTarget, pickExecutable } from './target-pickers';

export function targetCommands({ projects, preflight }: Services): Handlers<'Targets'> {
  const selectingProgram =
    (buildsItToo: boolean): Handler =>
    async (folder, argument) => {
      const project = await projects.resolve(folder);
      const name = textArgument(argument);
      const target = await (name === undefined
        ? pickExecutable(project, await preflight.modelOf(project))
        : programNamed(project, name, preflight));
      await selectLaunchTarget(project, target, buildsItToo);
      return target.artifact;
    };

  return {
    async 'cmake.setDefaultTarget'(folder, argument) {
      const project = await projects.resolve(folder);
      // A given name is not checked: generators add targets, such as "package", that the model does not list.
      const buildTarget =
        textArgument(argument) ?? (await pickBuildTarget(project, await preflight.modelOf(project)));
      await project.selection.update({
        buildTarget: buildTarget === PRESET_TARGETS ? undefined : buildTarget,
      });
      return buildTarget;
    },
    'cmake.selectLaunchTarget': selectingProgram(false),
    'cmake.selectBuildAndLaunchTarget': selectingProgram(true),
  };
}
