import type { Deletion } from '../../core/driver/configure-plan';
import { describeInvocation } from '../../core/driver/tool-runner';
import type { Project } from '../../core/project/project';
import { buildInvocation, configureInvocation } from '../../core/setup/build-setup';
import type { Invocation } from '../../core/system/process';
import { textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { pickBuildTarget } from '../targets/target-pickers';

export function operationCommands({ projects, preflight, output }: Services): Handlers<'Operations'> {
  const operation =
    (run: (project: Project, argument: unknown) => Promise<number>): Handler =>
    async (folder, argument) => {
      const project = await projects.resolve(folder);
      await preflight.prepare(project);
      return run(project, argument);
    };

  const showing =
    (invocationOf: (project: Project) => Promise<Invocation>): Handler =>
    async (folder) => {
      const project = await projects.resolve(folder);
      await preflight.ensureSelected(project);
      output.toolOutput([describeInvocation(await invocationOf(project))]);
      output.flush();
      output.show();
      return 0;
    };

  return {
    'cmake.configure': operation((project) => project.configure()),
    'cmake.cleanConfigure': operation((project) => project.configure(cleanDeletionOf(project))),
    'cmake.fullCleanConfigure': operation((project) => project.configure('directory')),
    'cmake.cleanConfigureAndBuild': operation((project) =>
      project.configureAndBuild(cleanDeletionOf(project)),
    ),
    'cmake.fullCleanConfigureAndBuild': operation((project) => project.configureAndBuild('directory')),
    'cmake.build': operation((project, target) => project.build(targetsArgument(target))),
    async 'cmake.buildWithTarget'(target) {
      const project = await projects.resolve();
      const targets = targetsArgument(target) ?? [
        await pickBuildTarget(project, await preflight.modelOf(project)),
      ];
      await preflight.prepare(project);
      return project.build(targets);
    },
    'cmake.install': operation((project) => project.install()),
    'cmake.clean': operation((project) => project.clean()),
    'cmake.cleanRebuild': operation((project) => project.cleanRebuild()),
    'cmake.stop': async (folder) => (await projects.resolve(folder)).cancel(),
    'cmake.showConfigureCommand': showing(async (project) => {
      const { setup, args } = await project.plan();
      return configureInvocation(setup, args);
    }),
    'cmake.showBuildCommand': showing(async (project) =>
      buildInvocation((await project.plan()).setup, [project.buildTarget]),
    ),
  };
}

function cleanDeletionOf(project: Project): Deletion {
  return project.workspace.settings().get('deleteBuildDirOnCleanConfigure') ? 'directory' : 'cache';
}

/** A name or a list of names. */
function targetsArgument(argument: unknown): string[] | undefined {
  const names = [argument].flat().flatMap((name) => textArgument(name) ?? []);
  return names.length > 0 ? names : undefined;
}
