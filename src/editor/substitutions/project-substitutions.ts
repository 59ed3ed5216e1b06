import { executablesOf } from '../../core/driver/snapshot';
import { describeInvocation } from '../../core/driver/tool-runner';
import type { Project } from '../../core/project/project';
import { buildInvocation } from '../../core/setup/build-setup';
import { UserError } from '../../core/system/errors';
import { fieldArgument, textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import type { Services } from '../services';

export function projectSubstitutions({ projects, preflight }: Services): Handlers<'Project substitutions'> {
  const about =
    (answer: (project: Project, argument: unknown) => unknown): Handler =>
    async (argument) =>
      answer(await projects.resolve(argument), argument);

  return {
    'cmake.buildKit': about((project) => project.selection.values.kit ?? ''),
    'cmake.buildType': about(
      async (project) => (await (await project.modes.decide()).buildType()) ?? 'Unspecified',
    ),
    'cmake.buildDirectory': about(async (project) => (await project.locate()).buildDirectory),
    'cmake.buildTargetName': about((project) => project.buildTargetLabel),
    'cmake.tasksBuildCommand': about(async (project) => {
      await preflight.ensureSelected(project);
      return describeInvocation(buildInvocation((await project.plan()).setup, project.buildTargets));
    }),
    'cmake.cacheVariable': about(async (project, argument) => {
      const name = textArgument(fieldArgument(argument, 'name'));
      if (name === undefined) {
        throw new UserError(
          'cmake.cacheVariable needs the name of an entry. Call it from an input with "args": { "name": "…" }.',
        );
      }
      const value =
        (await preflight.modelOf(project)).cache.get(name)?.text ?? fieldArgument(argument, 'default');
      if (value !== undefined) return value;
      throw new UserError(
        `The cache has no entry "${name}". Check the name, or give cmake.cacheVariable a "default".`,
      );
    }),
    'cmake.executableTargets': about(async (project) =>
      executablesOf(await preflight.modelOf(project)).map(({ name, artifact }) => ({ name, path: artifact })),
    ),
    'cmake.activeFolderName': async () => (await projects.resolve()).workspace.folder.name,
    'cmake.activeFolderPath': async () => (await projects.resolve()).workspace.folder.path,
  };
}
