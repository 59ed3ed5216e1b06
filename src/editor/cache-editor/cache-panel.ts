import { randomUUID } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import { applyEdits } from '../../core/cache-editor/apply-edits';
import { CacheMonitor } from '../../core/cache-editor/cache-monitor';
import type { Action, CacheEdit, CacheEntry, FromPage, ToPage } from '../../core/cache-editor/draft';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import { combine, type Disposable, type Event } from '../../core/system/events';
import { statOf } from '../../core/system/files';
import type { Services } from '../projects/services';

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
        this.answer(message).catch((error: unknown) => this.services.notifier.report(error)),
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
      this.services.notifier.report(error);
    }
    this.post({ kind: 'finished', hasFailed });
  }

  private post(message: ToPage): void {
    if (!this.isClosed) void this.panel.webview.postMessage(message);
  }
}

/** The only folders that the page may load from. */
function pageRoots(extensionUri: vscode.Uri): vscode.Uri[] {
  return ['dist', 'res'].map((folder) => vscode.Uri.joinPath(extensionUri, folder));
}

/** An empty page. Nothing of the project is in it: that arrives in messages, and is only ever set as text. */
function pageHtml(webview: vscode.Webview, extensionUri: vscode.Uri): string {
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, file)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>CMake Cache</title>
    <link rel="stylesheet" href="${address('res/cache-editor.css')}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address('dist/cache-editor.js')}"></script>
  </body>
</html>`;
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
