import { describeGenerator } from '../setup/generator';
import { messageOf } from '../system/errors';
import type { Project } from './project';

/** A project's state for a bug report. It names cache entries and variables without their values, which may be secret. */
export async function describeProject(project: Project): Promise<object> {
  const setup = await project.plan().then(
    ({ setup: { cmake, generator, buildDirectory, buildType, cache, configure } }) => ({
      cmake: `${cmake.path} ${cmake.version}`,
      generator: describeGenerator(generator.value),
      buildDirectory,
      buildType,
      cacheEntries: [...cache.keys()],
      environmentVariables: [...configure.environment.changes.keys()],
    }),
    messageOf,
  );
  const { sourceDirectory, modes, selection, snapshot } = project;
  return {
    sourceDirectory,
    usesPresets: modes.usesPresets,
    selection: selection.values,
    setup,
    model: snapshot && { targets: snapshot.targets.length, toolchains: snapshot.toolchains },
    mistakes: modes.current.problems,
  };
}
