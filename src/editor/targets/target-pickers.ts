import path from 'node:path';
import { type Executable, executablesOf, type Snapshot, type Target } from '../../core/driver/snapshot';
import { PRESET_TARGETS } from '../../core/project/job';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import { pick, type PickItem, separator } from '../pick';

export function pickBuildTarget(project: Project, snapshot: Snapshot): Promise<string> {
  const isGrouped = project.workspace.settings().get('useFolderPropertyInBuildTargetDropdown');
  const groupOf = (target: Target): string => (isGrouped ? (target.folder ?? '') : '');
  const targets = snapshot.targets.toSorted(
    (a, b) => groupOf(a).localeCompare(groupOf(b)) || a.name.localeCompare(b.name),
  );
  const items: PickItem<string>[] = [{ label: 'all', description: 'every default target', value: 'all' }];
  const { defaultTargets } = project.modes.current;
  if (String(defaultTargets) !== 'all')
    items.unshift({ label: PRESET_TARGETS, description: defaultTargets.join(', '), value: PRESET_TARGETS });
  if (snapshot.hasInstallRules)
    items.push({ label: 'install', description: 'build and install', value: 'install' });

  let group: string | undefined;
  for (const target of targets) {
    if (groupOf(target) !== group) items.push(separator((group = groupOf(target))));
    items.push({
      label: target.name,
      description: target.type.toLowerCase().replace('_', ' '),
      value: target.name,
    });
  }
  return pick(items, { placeholder: 'Select a target to build', current: project.buildTargetLabel });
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

export function findExecutable(snapshot: Snapshot, name: string | undefined): Executable | undefined {
  return executablesOf(snapshot).find((target) => target.name === name);
}

export function executableNamed(snapshot: Snapshot, name: string): Executable {
  const target = findExecutable(snapshot, name);
  if (target) return target;
  const names = someExecutables(snapshot).map((other) => other.name);
  throw new UserError(
    `The project has no program named "${name}". Its programs are: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : '.'}`,
  );
}

function someExecutables(snapshot: Snapshot): Executable[] {
  const executables = executablesOf(snapshot);
  if (executables.length > 0) return executables;
  throw new UserError('The project has no program to launch. Add one with add_executable().');
}
