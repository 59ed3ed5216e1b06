import assert from 'node:assert/strict';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { addFolder, run } from '../support/editor';
import { faultyProject, lineOf } from '../support/faulty-project';
import { eventually } from '../support/files';

const { executeCommand } = vscode.commands;

/** Runs a command that asks for a profile, and takes the one at that place in its list. */
async function withProfileAt(place, command, argument) {
  const result = executeCommand<{ label: string }>(command, argument);
  await sleep(150);
  for (let step = 0; step < place; step++) await executeCommand('workbench.action.quickOpenSelectNext');
  await executeCommand('workbench.action.acceptSelectedQuickOpenItem');
  return result;
}

/** As "Execute Using Profile…" on the project does. Only its picker can tell where a profile is in the list. */
async function runProfile({ root }, label) {
  const controllerId = 'cmake-workbench.ctest';
  const test = { controllerId, item: { extId: `${controllerId}\0${root}`, tags: [] } };
  let place = 0;
  while ((await withProfileAt(place, 'vscode.pickTestProfile', { onlyForTest: test })).label !== label)
    assert.ok(++place < 10, `There is no profile "${label}".`);
  await withProfileAt(place, 'testing.runUsing', { test });
}

describe('checkers', () => {
  afterEach(() => vscode.window.terminals.forEach((terminal) => terminal.dispose()));

  it('find bugs at their lines, in tests and in the launch target', async () => {
    const folder = await addFolder({ files: faultyProject() });
    const problems = () => folder.problems('the app.c');
    const shows = (source, ...marks) =>
      eventually(() =>
        assert.deepEqual(
          problems().map((problem) => [problem.source, problem.range.start.line + 1]),
          marks.map((mark) => [source, lineOf(mark)]),
        ),
      );
    await run('revealTestExplorer');
    await run('configure', folder.uri);
    const lists = vscode.Uri.joinPath(folder.uri, 'CMakeLists.txt');
    await eventually(async () =>
      assert.equal((await executeCommand('vscode.testing.getTestsInFile', lists)).length, 5),
    );

    await runProfile(folder, 'Run with AddressSanitizer');
    await shows('AddressSanitizer', 'freed', 'leak');
    const related = problems()[0].relatedInformation.map(
      ({ location }) => `${path.basename(location.uri.fsPath)}:${location.range.start.line + 1}`,
    );
    assert.deepEqual([related[0], related.at(-1)], ['helper.c:2', `the app.c:${lineOf('allocation')}`]);

    await runProfile(folder, 'Run with UndefinedBehaviorSanitizer');
    await shows('UndefinedBehaviorSanitizer', 'overflow');

    const terminal = await run('launchTargetWithChecker', folder.uri, 'thread', 'app');
    terminal.sendText('race');
    await shows('ThreadSanitizer', 'race');
  });
});
