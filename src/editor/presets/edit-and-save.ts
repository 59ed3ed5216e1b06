import * as vscode from 'vscode';
import { UserError } from '../../core/system/errors';
import { isFile } from '../../core/system/files';

/** Goes through the editor, so that unsaved changes and the encoding stay, and Undo works. */
export async function editAndSave(
  file: string,
  produce: (text: string | undefined) => string,
): Promise<void> {
  const uri = vscode.Uri.file(file);
  if (!(await isFile(file))) {
    await vscode.workspace.fs.writeFile(uri, Buffer.from(produce(undefined)));
    await vscode.window.showTextDocument(uri);
    return;
  }
  const editor = await vscode.window.showTextDocument(uri);
  const { document } = editor;
  const before = document.getText();
  const after = produce(before);
  const isEdited = await editor.edit((edit) =>
    edit.replace(new vscode.Range(document.positionAt(0), document.positionAt(before.length)), after),
  );
  if (!isEdited || !(await document.save()))
    throw new UserError(`${file} could not be saved. Check that it is writable, and save it.`);
}
