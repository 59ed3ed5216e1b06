import type * as vscode from 'vscode';
import type { CommandId } from './catalog';

const ON_COMMAND = 'onCommand:';

interface Manifest {
  readonly activationEvents: readonly string[];
  readonly contributes: { readonly commands: readonly { readonly command: string }[] };
}

/** From the manifest, which VS Code has parsed anyway, so that activation need not load the catalog. */
export function commandIdsIn({ packageJSON }: vscode.Extension<unknown>): Set<CommandId> {
  const { activationEvents, contributes } = packageJSON as Manifest;
  const untitled = activationEvents
    .filter((event) => event.startsWith(ON_COMMAND))
    .map((event) => event.slice(ON_COMMAND.length));
  return new Set([...contributes.commands.map(({ command }) => command), ...untitled] as CommandId[]);
}
