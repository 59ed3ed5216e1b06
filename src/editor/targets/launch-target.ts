import { type Executable, executablesOf, type Snapshot } from '../../core/driver/snapshot';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import type { Preflight } from '../operations/preflight';
import { executableNamed, findExecutable, pickExecutable } from './target-pickers';

export function hasPrograms(model: Snapshot): boolean {
  return executablesOf(model).length > 0;
}

/** The named program, which does not become the launch target. */
export async function programNamed(
  project: Project,
  name: string,
  preflight: Preflight,
): Promise<Executable> {
  return executableNamed(
    await preflight.modelOf(project, (model) => findExecutable(model, name) !== undefined),
    name,
  );
}

/** The launch target. Where there is none yet, it is the only program, or the one that the user picks. */
export async function launchTargetOf(project: Project, preflight: Preflight): Promise<Executable> {
  const snapshot = await preflight.modelOf(project, hasPrograms);
  const remembered = findExecutable(snapshot, project.selection.values.launchTarget);
  if (remembered) return remembered;
  const [only, ...others] = executablesOf(snapshot);
  const target = only && others.length === 0 ? only : await pickExecutable(project, snapshot);
  await selectLaunchTarget(project, target);
  return target;
}

/** Builds the program if `cmake.buildBeforeRun` says so. That may configure, and so move it. */
export async function readyToRun(
  project: Project,
  target: Executable,
  preflight: Preflight,
  build = (): Promise<number> => project.build([target.name]),
): Promise<Executable> {
  if (!project.workspace.settings().get('buildBeforeRun')) return target;
  await preflight.prepare(project);
  if ((await build()) === 0) return programNamed(project, target.name, preflight);
  throw new UserError(`"${target.name}" did not build, so it is not started. See Problems or the output.`, {
    kind: 'showOutput',
  });
}

export function selectLaunchTarget(
  project: Project,
  { name }: Executable,
  buildsItToo = false,
): Promise<void> {
  const isBuildTarget = buildsItToo || project.workspace.settings().get('setBuildTargetSameAsLaunchTarget');
  return project.selection.update({ launchTarget: name, ...(isBuildTarget && { buildTarget: name }) });
}
