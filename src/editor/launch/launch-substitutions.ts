import path from 'node:path';
import type { Executable } from '../../core/driver/snapshot';
import type { Project } from '../../core/project/project';
import { fieldArgument, textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { launchTargetOf, programNamed, readyToRun } from '../targets/launch-target';
import { LaunchBuilds } from './launch-builds';

const answers = {
  path: (target: Executable) => target.artifact,
  directory: (target: Executable) => path.dirname(target.artifact),
  filename: (target: Executable) => path.basename(target.artifact),
  name: (target: Executable) => target.name,
};

export function launchSubstitutions({ projects, preflight }: Services): Handlers<'Launch substitutions'> {
  const builds = new LaunchBuilds();

  const targetFor = (project: Project, argument: unknown): Promise<Executable> => {
    const name = textArgument(fieldArgument(argument, 'targetName'));
    return name === undefined ? launchTargetOf(project, preflight) : programNamed(project, name, preflight);
  };

  const withoutBuilding =
    (question: keyof typeof answers): Handler =>
    async (argument) =>
      answers[question](await targetFor(await projects.resolve(argument), argument));

  const afterBuilding =
    (question: keyof typeof answers): Handler =>
    async (argument) => {
      const project = await projects.resolve(argument);
      const target = await targetFor(project, argument);
      const build = (): Promise<number> => builds.build(project, target.name, question);
      return answers[question](await readyToRun(project, target, preflight, build));
    };

  return {
    'cmake.launchTargetPath': afterBuilding('path'),
    'cmake.launchTargetDirectory': afterBuilding('directory'),
    'cmake.launchTargetFilename': afterBuilding('filename'),
    'cmake.launchTargetName': afterBuilding('name'),
    'cmake.launchTargetProgramPath': afterBuilding('path'),
    'cmake.getLaunchTargetPath': withoutBuilding('path'),
    'cmake.getLaunchTargetDirectory': withoutBuilding('directory'),
    'cmake.getLaunchTargetFilename': withoutBuilding('filename'),
    'cmake.getLaunchTargetName': withoutBuilding('name'),
  };
}
