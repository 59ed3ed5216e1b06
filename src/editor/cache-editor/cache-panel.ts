import * as vscode from 'vscode';
import { applyEdits } from '../../core/cache-editor/apply-edits';
import { CacheMonitor } from '../../core/cache-editor/cache-monitor';
import type { CacheEdit } from '../../core/cache-editor/draft';
import type { Action, FromPage, ToPage } from '../../core/cache-editor/messages';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import { combine, type Disposable, type Event } from '../../core/system/events';
import type { Services } from '../services';
import { pageHtml, pageRoots } from './page-html';
import { pickPath } from './path-picker';

/** The tab of one project's cache editor. The page in it holds the edits; this reads the cache and runs CMake. */
export class CachePanel implements Disposable {
  readonly onDidClose: Event<void>;
  private readonly panel: vscode.WebviewPanel;
  private readonly monitor: CacheMonitor;
  private isClosed = false;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
    extensionUri: vscode.Uri,
  ) {
    const title = services.projects.usable.length > 1 ? `CMake Cache: ${project.name}` : 'CMake Cache';
    this.panel = vscode.window.createWebviewPanel('cmake.cacheEditor', title, vscode.ViewColumn.Active, {
      enableScripts: true,
      localResourceRoots: pageRoots(extensionUri),
      // A hidden page must still hear which of its edits a configure has applied.
      retainContextWhenHidden: true,
    });
    this.onDidClose = this.panel.onDidDispose;
    this.monitor = new CacheMonitor(project);
    const resources = combine(
      this.monitor,
      this.monitor.onDidChangeListing((listing) => this.post({ kind: 'listing', listing })),
      this.monitor.onDidFindSetters((setters) => this.post({ kind: 'setters', setters })),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('cmake') && this.monitor.reload(),
      ),
      this.panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.answer(message).catch((error: unknown) => this.report(error)),
      ),
    );
    this.onDidClose(() => {
      this.isClosed = true;
      resources.dispose();
    });
    this.panel.webview.html = pageHtml(this.panel.webview, extensionUri);
  }

  reveal(): void {
    this.panel.reveal();
  }

  dispose(): void {
    this.panel.dispose();
  }

  private async answer(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'ready':
        return this.monitor.reload();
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
      this.report(error);
    }
    this.post({ kind: 'finished', hasFailed });
  }

  private report(error: unknown): void {
    this.services.notifier.report(error, this.project.sourceDirectory);
  }

  private post(message: ToPage): void {
    if (!this.isClosed) void this.panel.webview.postMessage(message);
  }
}
