import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { processesIn } from '../core/faults/processes';
import { addFolder, logOf, run } from '../support/editor';
import { bareProject, pidIn } from '../support/files';

const slowProject = {
  ...bareProject('add_custom_target(slow COMMAND sh ${CMAKE_SOURCE_DIR}/slow.sh)'),
  'slow.sh': 'echo $$ > pid; exec sleep 600',
};

function truncateReplies(build) {
  const reply = path.join(build, '.cmake/api/v1/reply');
  for (const name of readdirSync(reply)) truncateSync(path.join(reply, name), 20);
}

describe('under faults, the editor', () => {
  it('answers 200 commands in random order, and then still builds', async () => {
    const { root, uri, build, cache, write } = await addFolder({
      files: {
        ...bareProject('add_custom_target(stamp ALL COMMAND ${CMAKE_COMMAND} -E touch stamp)'),
        '.vscode/cmake-kits.json': ['Test', 'Other'].map((name) => ({ name, cmakeSettings: { KIT: name } })),
      },
    });
    write({ 'build/mine.txt': 'mine' });
    const commands = fc.constantFrom(
      ...['configure', 'cleanConfigure', 'build', 'clean', 'cleanRebuild', 'stop'].map((name) => [name]),
      ['buildWithTarget', 'stamp'],
      ...['Test', 'Other'].map((kit) => ['setKitByName', kit, uri]),
      ...['Debug', 'Release'].map((label) => ['setVariant', uri, label]),
    );
    const script = fc.sample(fc.tuple(commands, fc.nat(9)), { seed: 20261218, numRuns: 200 });

    const answers = [];
    const log = await logOf(async () => {
      for (const [[name, ...args], pace] of script) {
        answers.push(run(name, ...args));
        // Now and then one is awaited, so that the others meet operations at every stage.
        await (pace === 0 ? answers.at(-1) : setImmediate());
      }
      await Promise.all(answers);
    });
    const exitCodes = (await Promise.all(answers)).filter((answer) => typeof answer === 'number');
    assert.deepEqual(new Set(exitCodes), new Set([0, -1]), log);
    assert.doesNotMatch(log, /\[error\]/);

    await run('setKitByName', 'Other', uri);
    await run('setVariant', uri, 'Release');
    assert.equal(await run('build'), 0);
    assert.deepEqual([cache().KIT, cache().CMAKE_BUILD_TYPE], ['Other', 'Release']);
    assert.equal(readFileSync(path.join(build, 'mine.txt'), 'utf8'), 'mine');
    assert.deepEqual(processesIn(build), []);
    assert.ok(existsSync(path.join(root, 'CMakeLists.txt')));
  });

  it('says that CMake was killed, ends what it had started, and builds again', async () => {
    const { root, build } = await addFolder({
      files: {
        ...slowProject,
        'cmake.sh': '#!/bin/sh\necho $$ > "$(dirname "$0")/cmake.pid"; exec cmake "$@"',
      },
      settings: { cmakePath: '${workspaceFolder}/cmake.sh' },
    });
    const log = await logOf(async () => {
      const building = run('buildWithTarget', 'slow');
      await pidIn(path.join(build, 'pid'));
      process.kill(await pidIn(path.join(root, 'cmake.pid')), 'SIGKILL');
      assert.equal(await building, -1);
    });
    assert.match(log, /\[error\] .*cmake.sh was ended by SIGKILL/);
    assert.deepEqual([processesIn(build), await run('build')], [[], 0]);
  });

  for (const [title, damage, reason] of [
    ['its build directory is deleted', (build) => rmSync(build, { recursive: true }), /no cache yet/],
    ['its reply files are truncated', truncateReplies, /description of the project is damaged/],
  ]) {
    it(`says why it configures again when it reopens after ${title}`, async () => {
      const { uri, build, add, remove } = await addFolder({
        files: slowProject,
        settings: { automaticReconfigure: false },
      });
      assert.equal(await run('configure'), 0);
      await remove();
      damage(build);
      await add();
      await run('setKitByName', 'Test', uri);
      assert.match(await logOf(async () => assert.equal(await run('build'), 0)), reason);
    });
  }

  it('drops all work of a folder that is removed while it builds, and builds it once it is back', async () => {
    const { uri, build, add, remove } = await addFolder({ files: slowProject });
    const building = run('buildWithTarget', 'slow');
    await pidIn(path.join(build, 'pid'));
    const deleting = run('fullCleanConfigure');
    await remove();
    assert.deepEqual([await building, await deleting, processesIn(build)], [-1, -1, []]);
    assert.ok(existsSync(path.join(build, 'pid')));

    await add();
    await run('setKitByName', 'Test', uri);
    assert.equal(await run('build'), 0);
  });
});
