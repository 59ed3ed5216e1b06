import { type Executable, executablesOf } from '../../core/driver/snapshot';
import type { Project } from '../../core/project/project';
import type { Preflight } from '../operations/preflight';
import { executableNamed, findExecutable, pickExecutable } from './target-pickers';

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
  const snapshot = await preflight.modelOf(project, (model) => executablesOf(model).length > 0);
  const remembered = findExecutable(snapshot, project.selection.values.launchTarget);
  if (remembered) return remembered;
  const [only, ...others] = executablesOf(snapshot);
  const target = only && others.length === 0 ? only : await pickExecutable(project, snapshot);
  await selectLaunchTarget(project, target);
  return target;
}

export function selectLaunchTarget(
  project: Project,
  { name }: Executable,
  buildsItToo = false,
): Promise<void> {
  const isBuildTarget = buildsItToo || project.workspace.settings().get('setBuildTargetSameAsLaunchTarget');
  return project.selection.update({ launchTarget: name, ...(isBuildTarget && { buildTarget: name }) });
}
