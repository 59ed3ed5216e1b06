import path from 'node:path';
import * as vscode from 'vscode';
import type { CacheEntry } from '../../core/cache-editor/entry';
import { statOf } from '../../core/system/files';

/** Asks for the folder of a `PATH` entry or the file of a `FILEPATH` one, starting at its value if that exists. */
export async function pickPath(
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
