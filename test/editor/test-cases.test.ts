import assert from 'node:assert/strict';
import path from 'node:path';
import * as vscode from 'vscode';
import { repoRoot } from '../host/tools';
import { stopsAtBreakpoint } from '../support/debugging';
import { addFolder, logOf, run } from '../support/editor';
import { eventually } from '../support/files';

const { executeCommand } = vscode.commands;

describe('a case of GoogleTest, Catch2 and doctest', () => {
  it('is run and debugged from its source', async function () {
    this.timeout(170_000);
    const { uri } = await addFolder({ copyOf: path.join(repoRoot, 'test/fixtures/cases') });
    assert.equal(await run('build', uri), 0);

    for (const name of ['google.cpp', 'catch.cpp', 'doc.cpp']) {
      const file = vscode.Uri.joinPath(uri, name);
      await vscode.window.showTextDocument(file);
      await eventually(async () =>
        assert.ok((await executeCommand('vscode.testing.getTestsInFile', file)).length > 10),
      );
      const atLine = async (line, command) => {
        await vscode.window.showTextDocument(file, { selection: new vscode.Range(line - 1, 0, line - 1, 0) });
        await executeCommand(command);
      };
      assert.match(
        await logOf(() => atLine(3, 'testing.runAtCursor')),
        /Tests: 1 passed, 0 failed, 0 skipped/,
      );
      assert.match(
        await logOf(() => atLine(7, 'testing.runAtCursor')),
        /Tests: 0 passed, 1 failed, 0 skipped/,
      );

      const stop = await stopsAtBreakpoint(file, 5, () => atLine(3, 'testing.debugAtCursor'));
      assert.deepEqual([stop.line, await stop.evaluate('answer')], [5, '42']);
      await stop.resume();
    }
  });
});
