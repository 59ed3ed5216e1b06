import * as vscode from 'vscode';
import type { CMakeToolsExtensionExports } from 'vscode-cmake-tools';
import { exportsFor } from './editor/api/exports';
import { commandIdsIn } from './editor/commands/manifest-ids';
import { yieldToCMakeTools } from './editor/maintenance/cmake-tools-conflict';
import type { Workbench } from './editor/workbench';

/** Registers the commands and returns. Everything else loads afterwards, and the commands wait for it. */
export function activate(context: vscode.ExtensionContext): CMakeToolsExtensionExports | undefined {
  if (yieldToCMakeTools(context)) return undefined;
  const started = start(context);
  // VS Code asks for an adapter as soon as the activation that a launch.json has caused returns.
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory('cmake', {
      createDebugAdapterDescriptor: async (session) => (await started).adapterFor(session),
    }),
  );
  for (const id of commandIdsIn(context.extension)) {
    context.subscriptions.push(
      vscode.commands.registerCommand(id, async (...args: unknown[]) => (await started).runCommand(id, args)),
    );
  }
  return exportsFor(
    started.then(({ api }) => api),
    context,
  );
}

async function start(context: vscode.ExtensionContext): Promise<Workbench> {
  await new Promise(setImmediate);
  const { loadWorkbench } = await import('./editor/load-workbench');
  return loadWorkbench(context);
}
