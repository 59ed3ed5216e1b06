import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, logOf, run } from '../support/editor';
import { bareProject } from '../support/files';

describe('cmake.quickStart', () => {
  for (const [options, main, build] of [
    [{ kind: 'program' }, 'main.c', 'build'],
    [{ kind: 'library', ctest: true, presets: true }, 'src/demo.c', 'out/build/debug'],
  ]) {
    it(`creates, opens, activates and configures a ${options.kind} without a question`, async () => {
      await addFolder({ name: 'other', files: bareProject() });
      const { root, uri, cache } = await addFolder({ kit: null, settings: { configureOnOpen: true } });
      assert.equal(await run('quickStart', uri, { name: 'demo', language: 'C', ...options }), true);
      assert.equal(vscode.window.activeTextEditor.document.uri.fsPath, path.join(root, main));
      assert.equal(await run('activeFolderPath'), root);
      assert.equal(cache(build).CMAKE_PROJECT_NAME, 'demo');
      assert.equal(await run('build'), 0);
    });
  }

  it('refuses a folder that has a project, before any question', async () => {
    const { root, uri } = await addFolder({ files: bareProject(), kit: null });
    const log = await logOf(async () => assert.equal(await run('quickStart', uri), null));
    assert.match(log, /already has CMakeLists\.txt/);
    assert.deepEqual(readdirSync(root).sort(), ['.vscode', 'CMakeLists.txt']);
  });
});
