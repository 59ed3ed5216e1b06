// A bundle of its own, loaded with the first CMake file. Import only types from the rest of the extension.
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { ClientRequests, ServerOptions } from '../../language/protocol';

/** Resolves to a function that stops the server. */
export async function startServer(
  context: vscode.ExtensionContext,
  answers: ClientRequests,
): Promise<() => Promise<void>> {
  const initializationOptions: ServerOptions = {
    storageFolder: vscode.Uri.joinPath(context.globalStorageUri, 'help').fsPath,
  };
  const watchers = [
    vscode.workspace.createFileSystemWatcher('**/{CMakeLists.txt,*.cmake}', true, false, true),
    // A folder that is moved or deleted is reported without the files in it.
    vscode.workspace.createFileSystemWatcher('**/*', false, true, false),
  ];
  const client = new LanguageClient(
    'cmakeLanguageServer',
    'CMake Language Server',
    { module: context.asAbsolutePath('dist/language-server.js'), transport: TransportKind.ipc },
    {
      documentSelector: ['file', 'untitled'].map((scheme) => ({ language: 'cmake', scheme })),
      initializationOptions,
      synchronize: { fileEvents: watchers },
    },
  );
  client.onRequest('cmake/program', answers['cmake/program']);
  client.onRequest('cmake/cacheValue', answers['cmake/cacheValue']);

  const stopWatching = (): void => watchers.forEach((watcher) => void watcher.dispose());
  try {
    await client.start();
  } catch (error) {
    stopWatching();
    throw error;
  }
  return () => {
    stopWatching();
    return client.dispose();
  };
}
