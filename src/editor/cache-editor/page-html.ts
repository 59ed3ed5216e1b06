import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The only folders that the page may load from. */
export function pageRoots(extensionUri: vscode.Uri): vscode.Uri[] {
  return ['dist', 'res'].map((folder) => vscode.Uri.joinPath(extensionUri, folder));
}

/** An empty page. Nothing of the project is in it: that arrives in messages, and is only ever set as text. */
export function pageHtml(webview: vscode.Webview, extensionUri: vscode.Uri): string {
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
