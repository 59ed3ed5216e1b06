import { setImmediate } from 'node:timers/promises';
import type * as vscode from 'vscode';
import type { Workbench } from './workbench';

/** What takes longest to load, mostly because it builds schemas. */
const heavyModules = [
  () => import('../core/settings/settings'),
  () => import('../core/presets/read-presets'),
];

/** Loads and starts the workbench over several turns of the event loop, so that other extensions run between them. */
export async function loadWorkbench(context: vscode.ExtensionContext): Promise<Workbench> {
  for (const load of heavyModules) {
    await setImmediate();
    await load();
  }
  await setImmediate();
  const { startWorkbench } = await import('./workbench');
  await setImmediate();
  return startWorkbench(context);
}
