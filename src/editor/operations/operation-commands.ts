import type { ConfigurePlan } from '../../core/driver/configure-plan';
import { describeInvocation } from '../../core/driver/tool-runner';
import type { Project } from '../../core/project/project';
import { buildInvocation, configureInvocation } from '../../core/setup/build-setup';
import type { Invocation } from '../../core/system/process';
import { targetsArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import { workflowSteps } from '../presets/workflow-steps';
import { forAllProjects } from '../projects/all-projects';
import type { Services } from '../services';
import { pickBuildTarget } from '../targets/target-pickers';
import { type RecipeName, stepsFor } from './recipes';

type Operation = (project: Project, argument?: unknown) => Promise<number>;

export function operationCommands(
  services: Services,
): Handlers<'Operations'> & Handlers<'Operations on all projects'> {
  const { projects, preflight, output, tasks } = services;

  const following =
    (recipe: RecipeName): Operation =>
    async (project) => {
      await preflight.prepare(project);
      return project.run({ steps: stepsFor(recipe, project) });
    };

  const build: Operation = async (project, argument) => {
    await preflight.prepare(project);
    const targets = targetsArgument(argument) ?? project.buildTargets;
    return project.workspace.settings().get('buildTask')
      ? tasks.build(project, targets)
      : project.build(targets);
  };

  const workflow: Operation = async (project) => {
    await preflight.saveFiles(project);
    return project.run({ steps: await workflowSteps(project) });
  };

  const showing =
    (invocationOf: (plan: ConfigurePlan, project: Project) => Invocation): Operation =>
    async (project) => {
      await preflight.ensureSelected(project);
      const plan = await project.plan();
      const invocation = invocationOf(plan, project);
      const args = project.workspace.host.secrets.maskArguments(invocation.args);
      output.toolOutput([describeInvocation({ ...invocation, args })]);
      output.flush();
      output.show();
      return 0;
    };

  const one =
    (operation: Operation): Handler =>
    async (folder, argument) =>
      operation(await projects.resolve(folder), argument);
  const all =
    (operation: Operation): Handler =>
    (argument) =>
      forAllProjects(services, (project) => operation(project, argument));

  return {
    'cmake.configure': one(following('configure')),
    'cmake.configureAll': all(following('configure')),
    'cmake.cleanConfigure': one(following('cleanConfigure')),
    'cmake.cleanConfigureAll': all(following('cleanConfigure')),
    'cmake.fullCleanConfigure': one(following('fullCleanConfigure')),
    'cmake.fullCleanConfigureAll': all(following('fullCleanConfigure')),
    'cmake.cleanConfigureAndBuild': one(following('cleanConfigureAndBuild')),
    'cmake.cleanConfigureAndBuildAll': all(following('cleanConfigureAndBuild')),
    'cmake.fullCleanConfigureAndBuild': one(following('fullCleanConfigureAndBuild')),
    'cmake.fullCleanConfigureAndBuildAll': all(following('fullCleanConfigureAndBuild')),
    'cmake.build': one(build),
    'cmake.buildAll': all(build),
    'cmake.install': one(following('install')),
    'cmake.installAll': all(following('install')),
    'cmake.clean': one(following('clean')),
    'cmake.cleanAll': all(following('clean')),
    'cmake.cleanRebuild': one(following('cleanRebuild')),
    'cmake.cleanRebuildAll': all(following('cleanRebuild')),
    'cmake.cpack': one(following('package')),
    'cmake.cpackAll': all(following('package')),
    'cmake.workflow': one(workflow),
    'cmake.workflowAll': all(async (project) => (project.modes.usesPresets ? workflow(project) : 0)),
    async 'cmake.buildWithTarget'(target) {
      const project = await projects.resolve();
      return build(
        project,
        targetsArgument(target) ?? (await pickBuildTarget(project, await preflight.modelOf(project))),
      );
    },
    'cmake.stop': async (folder) => (await projects.resolve(folder)).cancel(),
    async 'cmake.stopAll'() {
      await projects.resolve();
      await Promise.all(projects.all.map((project) => project.cancel()));
    },
    'cmake.showConfigureCommand': one(showing(({ setup, args }) => configureInvocation(setup, args))),
    'cmake.showBuildCommand': one(
      showing(({ setup }, project) => buildInvocation(setup, project.buildTargets)),
    ),
  };
}
