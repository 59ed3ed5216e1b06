import assert from 'node:assert/strict';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, logOf, run } from '../support/editor';
import { gatedProject, helloProject, nextFileTime, pidIn } from '../support/files';

const release = (root) => rmSync(path.join(root, 'hold'));

describe('what the editor reports is what happened', () => {
  for (const buildTask of [false, true]) {
    it(`when a source is broken during a build${buildTask ? ' task' : ''}`, async () => {
      const { root, write } = await addFolder({ files: gatedProject, settings: { buildTask } });
      const first = run('build');
      await pidIn(path.join(root, 'pid'));
      await nextFileTime();
      write({ 'main.c': 'broken' });
      const second = run('build');
      release(root);
      assert.deepEqual([await first, await second], [0, 1]);
    });
  }

  it('when a source is broken between two launches', async () => {
    const { build, write } = await addFolder({ files: helloProject });
    const launch = (name) => ({ name, type: 'cppdbg', request: 'launch' });
    assert.equal(await run('launchTargetPath', launch('First')), path.join(build, 'hello'));
    await nextFileTime();
    write({ 'main.c': 'broken' });
    assert.equal(await run('launchTargetDirectory', launch('Second')), null);
  });

  it('when the variant changes during the build for a launch', async () => {
    const lists = `${helloProject['CMakeLists.txt']}add_custom_command(TARGET hello POST_BUILD COMMAND sh gate.sh WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})`;
    const { root, uri, build } = await addFolder({
      files: { ...gatedProject, 'CMakeLists.txt': lists },
      settings: { generator: 'Ninja Multi-Config', automaticReconfigure: false },
    });
    const launching = run('launchTargetPath');
    await pidIn(path.join(root, 'pid'));
    await run('setVariant', uri, 'Release');
    release(root);
    const program = await launching;
    assert.deepEqual([program, existsSync(program)], [path.join(build, 'Release/hello'), true]);
  });

  it('when a moved project is cleaned with cmake.deleteBuildDirOnCleanConfigure', async () => {
    const old = await addFolder({ files: helloProject });
    await run('build', old.uri);
    const { uri } = await addFolder({
      name: 'moved',
      copyOf: old.root,
      settings: { deleteBuildDirOnCleanConfigure: true },
    });
    assert.deepEqual(
      [await run('build', uri), await run('cleanConfigure', uri), await run('build', uri)],
      [-1, 0, 0],
    );
  });

  it('when a source list cannot be saved', async () => {
    const { root, uri } = await addFolder({
      kit: null,
      files: { ...helloProject, 'extra.c': '' },
      settings: { 'modifyLists.addNewSourceFiles': 'yes' },
    });
    const lists = path.join(root, 'CMakeLists.txt');
    // Even root cannot write to a folder.
    const subscription = vscode.workspace.onWillSaveTextDocument(() => {
      rmSync(lists, { recursive: true });
      mkdirSync(lists);
    });
    let result;
    const log = await logOf(
      async () => (result = await run('addFileToCMakeLists', vscode.Uri.joinPath(uri, 'extra.c'))),
    );
    subscription.dispose();
    rmSync(lists, { recursive: true });
    writeFileSync(lists, '');
    await vscode.window.showTextDocument(vscode.Uri.file(lists));
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    assert.equal(result, null);
    assert.match(log, /CMakeLists\.txt was edited but could not be saved/);
  });
});
