import path from 'node:path';
import * as vscode from 'vscode';
import { applyEdits } from '../../core/cache-editor/apply-edits';
import { CacheMonitor } from '../../core/cache-editor/cache-monitor';
import type { Action, CacheEdit, CacheEntry, FromPage, ToPage } from '../../core/cache-editor/draft';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import { statOf } from '../../core/system/files';
import type { PageContent } from '../pages/pages';
import type { Services } from '../projects/services';

/** Stands behind one project's cache editor. The page holds the edits; this reads the cache and runs CMake. */
export class CachePanel implements PageContent<FromPage> {
  private readonly monitor: CacheMonitor;
  private readonly resources: Disposable;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
    private readonly post: (message: ToPage) => void,
  ) {
    this.monitor = new CacheMonitor(project);
    this.resources = combine(
      this.monitor,
      this.monitor.onDidChangeListing((listing) => post({ kind: 'listing', listing })),
      this.monitor.onDidFindSetters((setters) => post({ kind: 'setters', setters })),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('cmake') && this.monitor.reload(),
      ),
    );
  }

  start(): Promise<void> {
    return this.monitor.reload();
  }

  dispose(): void {
    this.resources.dispose();
  }

  async answer(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'run':
        return this.run(message.action, message.edits);
      case 'pick': {
        const text = await pickPath(message.entry, this.project.sourceDirectory);
        if (text !== undefined) this.post({ kind: 'picked', name: message.entry.name, text });
      }
    }
  }

  private async run(action: Action, edits: readonly CacheEdit[]): Promise<void> {
    let hasFailed: boolean;
    try {
      await this.services.preflight.prepare(this.project);
      const exitCode = await applyEdits(this.project, edits, {
        thenBuild: action === 'build',
        onApplied: async () => {
          // In this order, so that the old values do not show in between.
          await this.monitor.refresh();
          this.post({ kind: 'applied', edits });
        },
      });
      hasFailed = exitCode !== 0;
    } catch (error) {
      hasFailed = !(error instanceof CancelledError);
      this.services.notifier.report(error);
    }
    this.post({ kind: 'finished', hasFailed });
  }
}

/** Asks for the folder of a `PATH` entry or the file of a `FILEPATH` one, starting at its value if that exists. */
async function pickPath(
  { name, type, text }: CacheEntry,
  sourceDirectory: string,
): Promise<string | undefined> {
  const current = path.resolve(sourceDirectory, text);
  const exists = await statOf(current);
  const [picked] =
    (await vscode.window.showOpenDialog({
      title: name,
      openLabel: 'Select',
      defaultUri: vscode.Uri.file(exists ? current : sourceDirectory),
      canSelectFiles: type !== 'PATH',
      canSelectFolders: type === 'PATH',
    })) ?? [];
  // CMake wants forward slashes on Windows too.
  return picked?.fsPath.replaceAll(path.sep, '/');
}
