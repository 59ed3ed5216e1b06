import * as vscode from 'vscode';
import { combine, type Disposable } from '../../core/system/events';
import type { Location } from '../../core/system/location';
import type { Secrets } from '../../core/system/secrets';

const SCHEME = 'cmake-report';

export interface Report {
  readonly text: string;
  /** Each is a link wherever its text appears. */
  readonly links: ReadonlyMap<string, Location>;
}

/** Read-only pages of text with links: searchable, copyable and in the editor's own theme. */
export class Reports implements Disposable {
  private readonly reports = new Map<string, Report>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly registrations = combine(
    this.changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changed.event,
      provideTextDocumentContent: ({ path }) =>
        this.reports.get(path)?.text ?? 'Run the command again to see this page.',
    }),
    vscode.languages.registerDocumentLinkProvider(
      { scheme: SCHEME },
      { provideDocumentLinks: (document) => this.linksIn(document) },
    ),
  );

  constructor(private readonly secrets: Secrets) {}

  update(title: string, report: Report): vscode.Uri {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${title.replace(/[/\\]/g, ' ')}` });
    this.reports.set(uri.path, { ...report, text: this.secrets.mask(report.text) });
    this.changed.fire(uri);
    return uri;
  }

  async show(title: string, report: Report): Promise<void> {
    await vscode.window.showTextDocument(this.update(title, report), { preview: false });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private linksIn(document: vscode.TextDocument): vscode.DocumentLink[] {
    const text = document.getText();
    const links = [];
    for (const [label, { file, line, column = 1 }] of this.reports.get(document.uri.path)?.links ?? []) {
      const target = vscode.Uri.file(file).with({ fragment: `L${line},${column}` });
      for (let at = text.indexOf(label); at >= 0; at = text.indexOf(label, at + label.length)) {
        const end = at + label.length;
        // "file:1:2" is also the start of "file:1:23".
        if (!/\d/.test(text.charAt(end)))
          links.push(
            new vscode.DocumentLink(
              new vscode.Range(document.positionAt(at), document.positionAt(end)),
              target,
            ),
          );
      }
    }
    return links;
  }
}
