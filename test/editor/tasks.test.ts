import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, run } from '../support/editor';
import { bareProject, eventually, helloProject, isAlive, pidIn } from '../support/files';
import { presetsProject } from '../support/presets';

const tasksFile = (...tasks) => ({ '.vscode/tasks.json': { version: '2.0.0', tasks } });
const cmakeTask = (label, command, more = {}) => ({ type: 'cmake', label, command, ...more });

async function start(name) {
  const task = await eventually(
    async () => (await vscode.tasks.fetchTasks()).find((other) => other.name === name) ?? assert.fail(name),
  );
  const exitCode = new Promise((resolve) => {
    const subscription = vscode.tasks.onDidEndTaskProcess((event) => {
      subscription.dispose();
      resolve(event.exitCode);
    });
  });
  return { execution: await vscode.tasks.executeTask(task), exitCode };
}

const exitCodeOf = async (name) => (await start(name)).exitCode;

describe('tasks', () => {
  it('are offered, end with true exit codes, and fill Problems', async () => {
    const { build, write, problems } = await addFolder({
      files: { ...helloProject, ...tasksFile(cmakeTask('wrong', 'build', { targets: 'hello' })) },
    });
    assert.deepEqual([await exitCodeOf('build'), existsSync(path.join(build, 'hello'))], [0, true]);
    assert.deepEqual([await exitCodeOf('clean'), existsSync(path.join(build, 'hello'))], [0, false]);
    write({ 'main.c': 'int main(void) { return missing; }' });
    assert.deepEqual([await exitCodeOf('clean rebuild'), problems('main.c').length], [1, 1]);
    assert.deepEqual([await exitCodeOf('install'), await exitCodeOf('wrong')], [1, 1]);
  });

  it('take targets, options and presets', async () => {
    const tasks = tasksFile(
      cmakeTask('note', 'build', {
        targets: ['note'],
        preset: '${command:cmake.activeBuildPresetName}',
        options: { environment: { MINE: '${workspaceFolderBasename}' } },
      }),
      cmakeTask('ci', 'package', { preset: 'ci' }),
      cmakeTask('flow', 'workflow', { preset: 'release' }),
    );
    const { build, root } = await addFolder({ files: { ...presetsProject(), ...tasks } });
    await run('setConfigurePreset', 'dev');
    assert.deepEqual([await exitCodeOf('note'), await exitCodeOf('ci'), await exitCodeOf('flow')], [0, 0, 0]);
    assert.match(readFileSync(path.join(build, 'build.env'), 'utf8'), /^MINE=my project$/m);
    assert.deepEqual(
      [existsSync(path.join(build, 'hello')), existsSync(path.join(root, 'out/ci/hello.zip'))],
      [false, true],
    );
  });

  it('end their processes when they are terminated', async () => {
    const files = {
      ...bareProject('add_custom_target(slow ALL COMMAND sh ${CMAKE_SOURCE_DIR}/slow.sh)'),
      'slow.sh': 'echo $$ > pid; exec sleep 600',
    };
    const { build } = await addFolder({ files });
    const { execution } = await start('build');
    const pid = await pidIn(path.join(build, 'pid'));
    execution.terminate();
    await eventually(() => assert.equal(isAlive(pid), false));
  });

  it('serve as a preLaunchTask', async () => {
    const { root, uri } = await addFolder({
      files: {
        ...helloProject,
        'check.js': 'require("fs").copyFileSync(__dirname + "/build/hello", __dirname + "/seen")',
      },
    });
    const configuration = {
      name: 'Check',
      type: 'node',
      request: 'launch',
      noDebug: true,
      program: path.join(root, 'check.js'),
      preLaunchTask: 'CMake: build',
    };
    assert.ok(await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configuration));
    await eventually(() => assert.ok(existsSync(path.join(root, 'seen'))));
    await vscode.debug.stopDebugging();
  });

  it('run around a configure, even those that build', async () => {
    const tasks = tasksFile(
      { type: 'shell', label: 'before', command: 'echo "set(BEFORE ran CACHE STRING x)" > before.cmake' },
      cmakeTask('after', 'build'),
    );
    const { build, cache } = await addFolder({
      files: { ...helloProject, ...tasks },
      settings: {
        automaticReconfigure: false,
        preConfigureTask: 'before',
        postConfigureTask: 'after',
        cacheInit: 'before.cmake',
      },
    });
    assert.deepEqual(
      [await run('configure'), cache().BEFORE, existsSync(path.join(build, 'hello'))],
      [0, 'ran', true],
    );
  });

  it('carry out the Build command with cmake.buildTask', async () => {
    const { write } = await addFolder({ files: helloProject, settings: { buildTask: true } });
    const started = [];
    const subscription = vscode.tasks.onDidStartTask(({ execution }) => started.push(execution.task.name));
    assert.deepEqual(await Promise.all([run('build'), run('build')]), [0, 0]);
    write({ 'main.c': 'broken' });
    assert.equal(await run('buildWithTarget', 'hello'), 1);
    subscription.dispose();
    assert.deepEqual(started, ['build all', 'build hello']);
  });
});
