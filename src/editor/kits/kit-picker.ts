import { type Kit, kitLabel, unspecifiedKit } from '../../core/kits/kit';
import type { Project } from '../../core/project/project';
import { runCommand } from '../commands/run-command';
import { pick, type PickItem, separator } from '../pick';

export async function pickKit(project: Project, signal: AbortSignal): Promise<Kit> {
  const mode = project.modes.kits;
  for (;;) {
    await mode.refresh();
    const placeholder = `Select a kit for ${project.name}`;
    const choice = await pick<Kit | 'scan'>(itemsFor(project), {
      placeholder,
      current: mode.activeKit,
      signal,
    });
    if (choice !== 'scan') return choice;
    await runCommand('cmake.scanForKits');
  }
}

function itemsFor({ modes, workspace }: Project): PickItem<Kit | 'scan'>[] {
  const { projectKits, userKits } = modes.kits.catalog;
  const hasNone = projectKits.length + userKits.length === 0;
  return [
    separator('project kits'),
    ...projectKits.map(kitItem),
    separator('user kits'),
    ...(workspace.settings().get('showSystemKits') ? userKits.map(kitItem) : []),
    separator(''),
    kitItem(unspecifiedKit),
    {
      label: '[Scan for kits]',
      description: hasNone
        ? 'No compiler is known. Install GCC, Clang or Visual Studio, then scan'
        : 'Search this machine for compilers',
      value: 'scan',
    },
  ];
}

export function kitItem(kit: Kit): PickItem<Kit> {
  const tools = kit.toolchainFile ?? [...new Set(Object.values(kit.compilers ?? {}))].join(', ');
  const description = [kit.isTrusted === false && 'unverified', kit.description ?? tools]
    .filter(Boolean)
    .join(': ');
  return { label: kitLabel(kit.name), description, value: kit };
}
