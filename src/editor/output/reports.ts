import * as vscode from 'vscode';
import { combine, type Disposable } from '../../core/system/events';
import type { Secrets } from '../../core/system/secrets';
import { layOut, type Line, type PlacedSpan, type Style } from '../../core/system/styled-text';

const SCHEME = 'cmake-report';

/** Colours that every theme has, and that can be read as text on a light and on a dark ground. */
const themeColours: Record<Style, string> = {
  heading: 'textLink.foreground',
  name: 'debugTokenExpression.name',
  value: 'debugTokenExpression.string',
  dimmed: 'editorCodeLens.foreground',
  passed: 'charts.green',
  running: 'editorInfo.foreground',
  warning: 'editorWarning.foreground',
  error: 'editorError.foreground',
};

/** Read-only pages of text with colours and links: searchable, copyable and in the editor's own theme. */
export class Reports implements Disposable {
  private readonly pages = new Map<string, ReturnType<typeof layOut>>();
  private readonly decorations = new Map<string, vscode.TextEditorDecorationType>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly registrations = combine(
    this.changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changed.event,
      provideTextDocumentContent: ({ path }) =>
        this.pages.get(path)?.text ?? 'Run the command again to see this page.',
    }),
    vscode.languages.registerDocumentLinkProvider(
      { scheme: SCHEME },
      { provideDocumentLinks: (document) => this.linksIn(document) },
    ),
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme === SCHEME) this.paint();
    }),
  );

  constructor(private readonly secrets: Secrets) {}

  update(title: string, lines: readonly Line[]): vscode.Uri {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${title.replace(/[/\\]/g, ' ')}` });
    const page = layOut(lines, (text) => this.secrets.mask(text));
    this.pages.set(uri.path, page);
    this.changed.fire(uri);
    return uri;
  }

  async show(title: string, lines: readonly Line[]): Promise<void> {
    await vscode.window.showTextDocument(this.update(title, lines), { preview: false });
  }

  dispose(): void {
    combine(this.registrations, ...this.decorations.values()).dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const page = document.uri.scheme === SCHEME ? this.pages.get(document.uri.path) : undefined;
      // An editor that still has the earlier text is painted when the new one arrives.
      if (page?.text !== document.getText()) continue;
      for (const [style, colour] of Object.entries(themeColours)) {
        const ranges = page.spans
          .filter((span) => span.style === style)
          .map((span) => rangeOf(span, document));
        editor.setDecorations(this.decorationFor(style, colour), ranges);
      }
    }
  }

  private decorationFor(style: string, colour: string): vscode.TextEditorDecorationType {
    const decoration =
      this.decorations.get(style) ??
      vscode.window.createTextEditorDecorationType({
        color: new vscode.ThemeColor(colour),
        fontWeight: style === 'heading' ? 'bold' : undefined,
      });
    this.decorations.set(style, decoration);
    return decoration;
  }

  private linksIn(document: vscode.TextDocument): vscode.DocumentLink[] {
    return (this.pages.get(document.uri.path)?.spans ?? []).flatMap((span) => {
      if (!span.location) return [];
      const { file, line, column = 1 } = span.location;
      const target = vscode.Uri.file(file).with({ fragment: `L${line},${column}` });
      return new vscode.DocumentLink(rangeOf(span, document), target);
    });
  }
}

function rangeOf({ offset, text }: PlacedSpan, document: vscode.TextDocument): vscode.Range {
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}
