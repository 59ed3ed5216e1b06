import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { currentCMake } from '../host/tools';
import { crossProject, crossToolchain } from '../support/cross';
import { stopsAtBreakpoint, withEvents } from '../support/debugging';
import { addFolder, run } from '../support/editor';
import { eventually, isAlive, pidIn } from '../support/files';

describe('a program behind a launcher', () => {
  afterEach(() => vscode.window.terminals.forEach((terminal) => terminal.dispose()));

  it('runs, stops at a breakpoint, pauses and ends, for AArch64 under QEMU', async () => {
    const { uri, root, build, set } = await addFolder({
      files: { ...crossProject(), 'toolchain.cmake': crossToolchain() },
      kit: { toolchainFile: '${workspaceFolder}/toolchain.cmake' },
      settings: { launchOptions: { app: { args: ['a b'], stdout: 'out.txt' } } },
    });
    await run('launchTarget');
    await eventually(() => assert.equal(readFileSync(path.join(root, 'out.txt'), 'utf8'), 'a b (null)\n'));

    const inLibrary = vscode.Uri.joinPath(uri, 'twice.c');
    const stop = await stopsAtBreakpoint(inLibrary, 2, () => run('debugCTest', uri, 'four'));
    assert.deepEqual([stop.line, await stop.evaluate('number')], [2, '2']);
    assert.match(await stop.evaluate('$x0'), /2$/);
    assert.equal(await stop.resume(), 4);

    const pidFile = path.join(build, 'pid');
    rmSync(pidFile);
    await set('launchOptions', { app: { environment: { WAIT: '1' } } });
    const events = [];
    await withEvents(
      (event) => events.push(event),
      async () => {
        const session = await run('debugTarget');
        const first = await pidIn(pidFile);
        await session.customRequest('pause', { threadId: 0 });
        await eventually(() => assert.ok(events.includes('stopped')));
        rmSync(pidFile);
        await vscode.commands.executeCommand('workbench.action.debug.restart');
        const second = await pidIn(pidFile);
        await vscode.debug.stopDebugging(session);
        await eventually(() => assert.deepEqual([first, second].filter(isAlive), []));
      },
    );
  });

  it('stops at a breakpoint behind its TEST_LAUNCHER', async () => {
    const launcher = 'set_target_properties(app PROPERTIES TEST_LAUNCHER "${CMAKE_COMMAND};-E;env;WAIT=1")';
    const { uri, build } = await addFolder({
      files: crossProject(launcher),
      settings: { cmakePath: currentCMake },
    });
    const stop = await stopsAtBreakpoint(vscode.Uri.joinPath(uri, 'main.c'), 10, () => run('debugTarget'));
    const pid = await pidIn(path.join(build, 'pid'));
    assert.match(readFileSync(`/proc/${pid}/environ`, 'latin1'), /\bWAIT=1/);
    assert.equal(stop.line, 10);
    await vscode.debug.stopDebugging();
    await eventually(() => assert.ok(!isAlive(pid)));
  });
});
