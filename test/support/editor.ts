// Projects in the real VS Code that the editor tests share.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, truncateSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { cacheIn, eventually, writeFiles } from './files';

export const run = (command, ...args) => vscode.commands.executeCommand<never>(`cmake.${command}`, ...args);

const opened = [];
let logFile;
afterEach(async () => {
  await vscode.commands.executeCommand('workbench.action.closeQuickOpen');
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  // An open view is redrawn for every folder that comes or goes.
  await vscode.commands.executeCommand('workbench.action.closeSidebar');
  for (const folder of opened.splice(0)) await folder.close();
  // `logOf` opens the log in an editor, which after a flood of output would keep VS Code busy for many seconds.
  if (logFile) truncateSync(logFile);
});

async function changeFolders(start, deleteCount, ...added) {
  let subscription;
  const changed = new Promise(
    (resolve) => (subscription = vscode.workspace.onDidChangeWorkspaceFolders(resolve)),
  );
  // VS Code refuses a change while it is still applying the last one.
  await eventually(() => assert.ok(vscode.workspace.updateWorkspaceFolders(start, deleteCount, ...added)));
  await changed;
  subscription.dispose();
}

/** Adds a folder to the workspace. The keys of `settings` leave out "cmake.". `kit` is selected unless it is null. */
export async function addFolder({
  copyOf,
  files = {},
  settings = {},
  kit = 'CMakePresets.json' in files ? null : {},
  name = 'my project',
} = {}) {
  const parent = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'cmake-workbench-')));
  const root = path.join(parent, name);
  mkdirSync(root);
  if (copyOf) cpSync(copyOf, root, { recursive: true });
  const allSettings = Object.entries({ configureOnOpen: false, ...settings });
  writeFiles(root, {
    '.vscode/settings.json': Object.fromEntries(allSettings.map(([key, value]) => [`cmake.${key}`, value])),
    ...(kit && { '.vscode/cmake-kits.json': [{ name: 'Test', ...kit }] }),
    ...files,
  });

  const uri = vscode.Uri.file(root);
  const remove = () => changeFolders(vscode.workspace.getWorkspaceFolder(uri).index, 1);
  const folder = {
    root,
    uri,
    remove,
    build: path.join(root, 'build'),
    add: () => changeFolders(vscode.workspace.workspaceFolders.length, 0, { uri }),
    write: (more) => writeFiles(root, more),
    cache: (directory = 'build') => cacheIn(path.join(root, directory)),
    set: (key, value) =>
      vscode.workspace
        .getConfiguration('cmake', uri)
        .update(key, value, vscode.ConfigurationTarget.WorkspaceFolder),
    problems: (file) => vscode.languages.getDiagnostics(vscode.Uri.joinPath(uri, file)),
    /** Types at the end of a file, without saving it. */
    async append(file, text) {
      const { document } = await vscode.window.showTextDocument(vscode.Uri.joinPath(uri, file));
      // An edit through the editor is lost if VS Code shows another file meanwhile, as after a failed test.
      const edit = new vscode.WorkspaceEdit();
      edit.insert(document.uri, new vscode.Position(document.lineCount, 0), text);
      assert.ok(await vscode.workspace.applyEdit(edit));
      return document;
    },
    async close() {
      if (vscode.workspace.getWorkspaceFolder(uri)) await remove();
      rmSync(parent, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  opened.push(folder);
  await folder.add();
  // A new folder's settings arrive a moment after the folder.
  await eventually(() =>
    assert.notEqual(
      vscode.workspace.getConfiguration('cmake', uri).inspect('configureOnOpen').workspaceFolderValue,
      undefined,
    ),
  );
  if (kit) assert.equal(await run('setKitByName', 'Test', uri), true);
  return folder;
}

/** What the extension logs while `action` runs. */
export async function logOf(action) {
  const read = async () => {
    await run('viewLog');
    logFile ??= vscode.window.activeTextEditor.document.uri.fsPath;
    return readFileSync(logFile, 'utf8');
  };
  const { length } = await read();
  await action();
  return (await read()).slice(length);
}
