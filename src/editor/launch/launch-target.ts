import path from 'node:path';
import { type Executable, executablesOf, type Snapshot } from '../../core/driver/snapshot';
import { buildForLaunch } from '../../core/launch/launch';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import { textArgument } from '../commands/calls';
import { pick } from '../pick';
import type { Preflight } from '../projects/preflight';

export function hasPrograms(model: Snapshot): boolean {
  return executablesOf(model).length > 0;
}

/** The named program, which does not become the launch target. */
export async function programNamed(
  project: Project,
  name: string,
  preflight: Preflight,
): Promise<Executable> {
  const snapshot = await preflight.modelOf(project, (model) => findExecutable(model, name) !== undefined);
  const target = findExecutable(snapshot, name);
  if (target) return target;
  const names = someExecutables(snapshot).map((other) => other.name);
  throw new UserError(
    `The project has no program named "${name}". Its programs are: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : '.'}`,
  );
}

/**
 * The program that a command's argument names, or else the launch target. Where there is no launch target
 * yet, the only program becomes it, or the one that the user picks.
 */
export async function programFor(
  project: Project,
  argument: unknown,
  preflight: Preflight,
): Promise<Executable> {
  const name = textArgument(argument);
  if (name !== undefined) return programNamed(project, name, preflight);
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
  build?: () => Promise<number>,
): Promise<Executable> {
  if (!project.workspace.settings().get('buildBeforeRun')) return target;
  await preflight.prepare(project);
  await buildForLaunch(project, target.name, build);
  return programNamed(project, target.name, preflight);
}

export function selectLaunchTarget(
  project: Project,
  { name }: Executable,
  buildsItToo = false,
): Promise<void> {
  const isBuildTarget = buildsItToo || project.workspace.settings().get('setBuildTargetSameAsLaunchTarget');
  return project.selection.update({ launchTarget: name, ...(isBuildTarget && { buildTarget: name }) });
}

export function pickExecutable(project: Project, snapshot: Snapshot): Promise<Executable> {
  const executables = someExecutables(snapshot).sort((a, b) => a.name.localeCompare(b.name));
  const items = executables.map((target) => ({
    label: target.name,
    description: path.relative(snapshot.buildDirectory, target.artifact),
    value: target,
  }));
  const current = executables.find((target) => target.name === project.selection.values.launchTarget);
  return pick(items, { placeholder: 'Select a program to launch', current });
}

function findExecutable(snapshot: Snapshot, name: string | undefined): Executable | undefined {
  return executablesOf(snapshot).find((target) => target.name === name);
}

function someExecutables(snapshot: Snapshot): Executable[] {
  const executables = executablesOf(snapshot);
  if (executables.length > 0) return executables;
  throw new UserError('The project has no program to launch. Add one with add_executable().');
}
