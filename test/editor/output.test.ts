import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { addFolder, run } from '../support/editor';
import { bareProject, eventually } from '../support/files';

const printing = (script) => ({
  files: {
    ...bareProject('add_custom_target(print ALL sh ${CMAKE_SOURCE_DIR}/print.sh USES_TERMINAL)'),
    'print.sh': script,
  },
});

/** VS Code gives extensions the channel that is in view as a document. */
const shown = () =>
  vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'output')?.getText() ?? '';

describe("a build's output", () => {
  it('is revealed, and replaces that of the last build', async () => {
    const { write } = await addFolder(printing('echo first words'));
    await run('build');
    await eventually(() => assert.match(shown(), /first words/));
    write({ 'print.sh': 'echo second words' });
    await run('build');
    await eventually(() => assert.deepEqual(shown().match(/\w+ words/g), ['second words']));
  });

  it('keeps coming during a flood that does not end', async () => {
    await addFolder(printing('while :; do seq 100000; sleep 0.01; done'));
    const building = run('build');
    await eventually(() => assert.ok(shown().match(/lines came too fast/g)?.length >= 2));
    await run('stop');
    assert.equal(await building, -1);
  });

  it('has all of thousands of warnings in Problems when the command returns', async () => {
    const { root } = await addFolder(
      printing('for i in $(seq 2500); do : > $i.c; echo "$PWD/$i.c:1:1: warning: w"; done'),
    );
    assert.equal(await run('build'), 0);
    const inProject = vscode.languages.getDiagnostics().filter(([uri]) => uri.fsPath.startsWith(root));
    assert.equal(inProject.flatMap(([, diagnostics]) => diagnostics).length, 2500);
  });
});
