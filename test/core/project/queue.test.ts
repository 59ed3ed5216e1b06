import assert from 'node:assert/strict';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { OperationQueue } from '../../../src/core/driver/operation';
import { Selection } from '../../../src/core/project/selection';
import { openProject } from '../../support/core';
import { bareProject } from '../../support/files';

/** Plays requests while the first one is still running, and returns those that ran. "+" joins those of one moment. */
async function ran(script) {
  const queue = new OperationQueue();
  const order = [];
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const results = [];
  const request = (key) => {
    const run = async ({ signal }) => {
      order.push(key);
      await gate;
      signal.throwIfAborted();
      if (key === 'failing') throw new Error(key);
      return 0;
    };
    if (key === '(cancel)') void queue.cancelAll();
    else results.push(queue.run(run, { key, onlyBuilds: key.startsWith('build') }).catch(() => -1));
  };
  for (const moment of script.split(' ')) {
    moment.split('+').forEach(request);
    await setImmediate();
    await setImmediate();
  }
  release();
  const codes = await Promise.all(results);
  return `${order.join(' ')} = ${codes.join(' ')}`;
}

describe('the operation queue', () => {
  it('ends an operation only when its displays have caught up, whether or not they fail', async () => {
    const queue = new OperationQueue();
    const order = [];
    queue.onDidStart((operation) => {
      operation.beforeEnd(() => Promise.reject(new Error('broken')));
      operation.beforeEnd(() => setImmediate().then(() => order.push('caught up')));
      operation.onDidEnd(() => order.push('ended'));
    });
    assert.equal(await queue.run(async () => 2), 2);
    assert.deepEqual(order, ['caught up', 'ended']);
  });

  for (const [script, expected] of [
    ['configure build clean', 'configure build clean = 0 0 0'],
    ['build+build+build', 'build = 0 0 0'],
    ['build build build', 'build build = 0 0 0'],
    ['configure build build', 'configure build = 0 0 0'],
    ['buildA+buildB+buildA+buildB', 'buildA buildB = 0 0 0 0'],
    ['buildA buildB buildA buildB', 'buildA buildB buildA = 0 0 0 0'],
    ['build clean build', 'build clean build = 0 0 0'],
    ['configure build clean build', 'configure build clean build = 0 0 0 0'],
    ['build clean (cancel) build', 'build build = -1 -1 0'],
    ['failing+failing build', 'failing build = -1 -1 0'],
  ]) {
    it(`${script} runs ${expected}`, async () => assert.equal(await ran(script), expected));
  }
});

describe('the tasks around a configure', () => {
  it('run only with CMake, and may write its inputs or build', async () => {
    const order = [];
    const [script, set] = process.platform === 'win32' ? ['env.bat', 'set'] : ['env.sh', 'export'];
    const commands = {
      before: () => (order.push('before'), write({ [script]: `${set} X=written` }), 0),
      after: () => (order.push('after'), project.build([], { mayComeFromTask: true })),
    };
    const settings = {
      preConfigureTask: 'before',
      postConfigureTask: 'after',
      configureSettings: { X: '${env:X}' },
    };
    const { project, write, cache } = openProject({
      files: bareProject(),
      kit: { environmentSetupScript: script },
      commands,
      settings,
    });
    assert.deepEqual(
      [await project.configure(), await project.build(), order, cache().X],
      [0, 0, ['before', 'after'], 'written'],
    );
  });

  it('are waited for by what the user starts meanwhile', async () => {
    let building;
    async function before() {
      building ??= project.build();
      await sleep(200);
      write({ 'init.cmake': '' });
      return 0;
    }
    const { project, write } = openProject({
      files: bareProject(),
      commands: { before },
      settings: { preConfigureTask: 'before', cacheInit: 'init.cmake' },
    });
    assert.deepEqual([await project.configure(), await building], [0, 0]);
  });

  it('keep CMake from running when the first fails', async () => {
    const { project, cache } = openProject({
      files: bareProject(),
      commands: { before: () => 3 },
      settings: { preConfigureTask: 'before' },
    });
    await assert.rejects(project.build(), /"before" of cmake.preConfigureTask failed with exit code 3/);
    assert.throws(cache, /ENOENT/);
  });
});

describe('the stored selection', () => {
  const open = (stored) => {
    const store = {
      read: () => stored,
      write: async (value) => void (stored = JSON.parse(JSON.stringify(value))),
    };
    return { selection: new Selection(store), store };
  };

  it('opens whole in format 1', () => {
    const values = {
      kit: 'GCC',
      variant: { buildType: 'release' },
      buildTarget: 'all',
      launchTarget: 'app',
      wasAsked: true,
      configurePreset: 'ci',
      presetsByConfigurePreset: { ci: { build: 'fast' } },
    };
    assert.deepEqual(open({ version: 1, ...values }).selection.values, values);
  });

  it('is written with its version', async () => {
    const { selection, store } = open(undefined);
    await selection.update({ kit: 'GCC' });
    assert.deepEqual(store.read(), { version: 1, kit: 'GCC' });
  });

  it('keeps what a later release stored, and what it can read of a damaged value', async () => {
    const { selection, store } = open({ version: 7, kit: 'GCC', variant: 5, future: [1] });
    assert.deepEqual([selection.values.kit, selection.values.variant], ['GCC', undefined]);
    await selection.update({ buildTarget: 'app' });
    assert.deepEqual(store.read(), { version: 7, kit: 'GCC', variant: 5, future: [1], buildTarget: 'app' });
  });
});
