import { type Connection, type InitializeParams, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { problems } from './features/problems';
import { fileOf } from './sources/source';
import type { SourceIndex } from './sources/source-index';

/** Keeps the index in step with the editor's documents, and reports their problems. */
export function followDocuments(connection: Connection, index: SourceIndex): void {
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    const { uri, version } = document;
    void connection.sendDiagnostics({
      uri,
      version,
      diagnostics: problems(index.edit(uri, document.getText())),
    });
  });
  documents.onDidClose(({ document: { uri } }) => {
    index.close(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  documents.listen(connection);
}

/** Keeps the index in step with the workspace's folders and the files in them. */
export function followDisk(connection: Connection, index: SourceIndex, params: InitializeParams): void {
  const pathsOf = (items: readonly { uri: string }[]): string[] =>
    items.flatMap(({ uri }) => fileOf(uri) ?? []);
  let roots = pathsOf(params.workspaceFolders ?? []);
  void index.setRoots(roots);
  connection.onDidChangeWatchedFiles(({ changes }) => void index.noteChanges(pathsOf(changes)));
  connection.onInitialized(() => {
    if (!params.capabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      roots = [...roots.filter((root) => !pathsOf(removed).includes(root)), ...pathsOf(added)];
      void index.setRoots(roots);
    });
  });
}
