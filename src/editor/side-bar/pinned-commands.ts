import * as vscode from 'vscode';
import { commandDefinitions } from '../commands/catalog';
import type { CommandDefinition } from '../commands/definition';
import { pick } from '../pick';
import { readSettings } from '../settings';
import type { ViewNode } from './node-tree';

/** VS Code tells no extension the titles of its own commands. */
const builtInTitles: Record<string, string> = {
  'workbench.action.tasks.configureTaskRunner': 'Configure Task',
  'workbench.action.tasks.runTask': 'Run Task',
};

export function pinnedNodes(): ViewNode[] {
  return pinned().map((command) => {
    const title = titleOf(command);
    return {
      label: title,
      key: command,
      tooltip: command,
      traits: ['pinned'],
      subject: { command },
      onClick: { title, command },
    };
  });
}

export async function pinCommand(id: string | undefined): Promise<void> {
  const ours = Object.entries(commandDefinitions).filter(([, { title, when }]) => title && when !== 'false');
  const candidates = [...ours.map(([command]) => command), ...Object.keys(builtInTitles)].filter(
    (command) => !pinned().includes(command),
  );
  const items = candidates.map((command) => ({ label: titleOf(command), value: command }));
  const chosen =
    id ??
    (await pick(
      items.sort((a, b) => a.label.localeCompare(b.label)),
      { placeholder: 'Select a command to pin' },
    ));
  await store([...new Set([...pinned(), chosen])]);
}

export function unpinCommand(id: string | undefined): Thenable<void> {
  return store(pinned().filter((command) => command !== id));
}

function pinned(): string[] {
  return readSettings().get('pinnedCommands');
}

function titleOf(command: string): string {
  const definitions: Partial<Record<string, CommandDefinition>> = commandDefinitions;
  return definitions[command]?.title ?? builtInTitles[command] ?? command;
}

/** In the user's settings, unless the workspace has a list of its own, which would hide that. */
function store(commands: readonly string[]): Thenable<void> {
  const configuration = vscode.workspace.getConfiguration('cmake', null);
  const isInWorkspace = configuration.inspect('pinnedCommands')?.workspaceValue !== undefined;
  return configuration.update('pinnedCommands', commands, !isInWorkspace);
}
