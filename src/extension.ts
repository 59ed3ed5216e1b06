import { setImmediate } from 'node:timers/promises';
import * as vscode from 'vscode';
import { commandIds } from './editor/commands/catalog';
import { yieldToCMakeTools } from './editor/maintenance/cmake-tools-conflict';

/** Registers the commands and returns. Everything else loads afterwards, and the commands wait for it. */
export function activate(context: vscode.ExtensionContext): void {
  if (yieldToCMakeTools(context)) return;
  const started = setImmediate().then(async () =>
    (await import('./editor/workbench')).startWorkbench(context),
  );
  for (const id of commandIds) {
    context.subscriptions.push(
      vscode.commands.registerCommand(id, async (...args: unknown[]) => (await started).runCommand(id, args)),
    );
  }
}
