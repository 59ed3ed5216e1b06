import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, logOf, run } from '../support/editor';
import { bareProject, eventually, helloProject } from '../support/files';

describe('selections', () => {
  it('are kept for each folder, also when it is removed and added again', async () => {
    const first = await addFolder({ name: 'first', files: helloProject });
    const second = await addFolder({ name: 'second', files: bareProject() });
    await run('setVariant', first.uri, 'Release');
    await run('setDefaultTarget', 'first', 'hello');
    await run('setKitByName', '__unspec__', vscode.workspace.getWorkspaceFolder(second.uri));
    await first.remove();
    assert.equal(await run('buildType', first.root), null);
    await first.add();
    const stateOf = ({ root }) =>
      Promise.all(['buildKit', 'buildType', 'buildTargetName'].map((command) => run(command, root)));
    assert.deepEqual(
      [await stateOf(first), await stateOf(second)],
      [
        ['Test', 'Release', 'hello'],
        ['__unspec__', 'Debug', 'all'],
      ],
    );
    assert.deepEqual([first.cache().CMAKE_BUILD_TYPE, second.cache().CMAKE_BUILD_TYPE], ['Release', 'Debug']);
  });

  it('of the active folder follow the editor, or a command', async () => {
    const first = await addFolder({ name: 'first', files: bareProject() });
    const second = await addFolder({ name: 'second', files: bareProject() });
    await vscode.window.showTextDocument(vscode.Uri.joinPath(second.uri, 'CMakeLists.txt'));
    await eventually(async () => assert.equal(await run('activeFolderName'), 'second'));
    await run('selectActiveFolder', first.uri);
    assert.equal(await run('activeFolderPath'), first.root);
  });

  it('that do not exist are refused with those that do', async () => {
    await addFolder({ files: helloProject });
    const log = await logOf(async () => {
      const results = [
        await run('setKitByName', 'x'),
        await run('setVariant', undefined, 'x'),
        await run('selectLaunchTarget', undefined, 'x'),
      ];
      assert.deepEqual(results, [null, null, null]);
    });
    assert.match(log, /The kits are: Test, .*\n.*Debug \| Release.*\n(.*\n)*.*Its programs are: hello\./);
    assert.equal(await run('buildKit'), 'Test');
  });

  it('are forgotten by a reset, which deletes no file', async () => {
    const { build } = await addFolder({ files: bareProject() });
    await run('setVariant', undefined, 'Release');
    await run('resetState');
    assert.deepEqual(
      [await run('buildKit'), await run('buildType'), existsSync(path.join(build, 'CMakeCache.txt'))],
      ['', 'Debug', true],
    );
  });

  it('close the kit picker that a build is waiting for', async () => {
    await addFolder({ files: bareProject(), kit: null });
    const building = run('build');
    await run('setKitByName', '__unspec__');
    assert.equal(await building, 0);
  });
});

describe('kits and variants files', () => {
  it('are scanned into, and opened', async () => {
    await run('scanForKits');
    await run('editKits');
    const { uri, languageId } = vscode.window.activeTextEditor.document;
    assert.deepEqual([path.basename(uri.fsPath), languageId], ['cmake-tools-kits.json', 'jsonc']);
    assert.match(
      readFileSync(uri.fsPath, 'utf8'),
      /"name": "GCC \d[^]*"name": "Clang \d|"name": "Clang \d[^]*"name": "GCC \d/,
    );
  });

  it('show a mistake at its place until it is mended', async () => {
    const { write, problems } = await addFolder({ files: bareProject() });
    write({ 'cmake-variants.yaml': 'a:\n  choices:\n    x: {linkage: both}\n' });
    await eventually(() =>
      assert.deepEqual(
        problems('cmake-variants.yaml').map(({ range }) => [range.start.line, range.start.character]),
        [[2, 17]],
      ),
    );
    write({ 'cmake-variants.yaml': 'a:\n  choices:\n    x: {linkage: shared}\n' });
    await eventually(() => assert.deepEqual(problems('cmake-variants.yaml'), []));
  });

  for (const [file, text, character, expected] of [
    ['.vscode/cmake-kits.json', '[{  }]', 3, 'environmentSetupScript'],
    ['cmake-variants.json', '{"a": {"choices": {"x": {  }}}}', 26, 'linkage'],
  ]) {
    it(`get completion in ${file}`, async () => {
      const { uri } = await addFolder({ files: { ...bareProject(), [file]: text }, kit: null });
      const { document } = await vscode.window.showTextDocument(vscode.Uri.joinPath(uri, file));
      await eventually(async () => {
        const { items } = await vscode.commands.executeCommand(
          'vscode.executeCompletionItemProvider',
          document.uri,
          new vscode.Position(0, character),
        );
        assert.ok(items.some(({ label }) => label === expected));
      });
    });
  }
});
