import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { readTargetDetails } from '../../../src/core/driver/file-api/target-details';
import { CancelledError, UserError } from '../../../src/core/system/errors';
import { currentCMake } from '../../host/tools';
import { openProject, owned, programPath, scratch } from '../../support/core';
import { bareProject, helloProject, isAlive, pidIn } from '../../support/files';
import { processesIn } from './processes';

const NOBODY = 65534;

/** `sh gate.sh <name>` waits while the file `hold-<name>` exists, and tells its process id in `<name>.pid`. */
const gatedProject = {
  ...bareProject(`
    execute_process(COMMAND sh \${CMAKE_SOURCE_DIR}/gate.sh configure WORKING_DIRECTORY \${CMAKE_BINARY_DIR})
    add_custom_target(product ALL COMMAND sh \${CMAKE_SOURCE_DIR}/gate.sh build COMMAND touch product)`),
  'gate.sh': `here=$(dirname "$0")
    if [ -e "$here/hold-$1" ]; then echo $$ > "$here/$1.pid"; fi
    while [ -e "$here/hold-$1" ]; do sleep 0.05; done`,
  'cmake.sh': `#!/bin/sh\nhere=$(dirname "$0")\necho $$ > "$here/cmake.pid"
    if [ -e "$here/full" ]; then trap '' XFSZ; ulimit -f "$(cat "$here/full")"; fi
    exec ${programPath('cmake')} "$@"`,
  'build/mine.txt': 'mine',
};

function open({ files = {}, settings = {}, ...options } = {}) {
  const opened = openProject({
    ...options,
    files: { ...gatedProject, ...files },
    settings: { cmakePath: '${workspaceFolder}/cmake.sh', ...settings },
  });
  const { root, build, write, project } = opened;
  const at = (name) => path.join(root, name);
  return {
    ...opened,
    at,
    /** Starts an operation, and resolves once it stands at the gate. `outcome` is its exit code or error. */
    async hold(gate, start) {
      write({ [`hold-${gate}`]: '' });
      const outcome = start().catch((error) => error);
      await pidIn(at(`${gate}.pid`));
      return { outcome, release: () => fs.rmSync(at(`hold-${gate}`)) };
    },
    /** No process is left, no file of the user's is lost, and the next build works. Resolves to its log. */
    async assertRecovers(next = project) {
      assert.deepEqual(processesIn(root), []);
      fs.rmSync(path.join(build, 'product'), { force: true });
      opened.takeLog();
      const exitCode = await next.build();
      const log = opened.takeLog();
      assert.equal(exitCode, 0, log);
      assert.deepEqual(
        [...Object.keys(gatedProject), 'build/product'].filter((name) => !fs.existsSync(at(name))),
        [],
      );
      assert.ok(next.snapshot.targets.some(({ name }) => name === 'product'));
      return log;
    },
  };
}

const saying = (message) => (error) => {
  assert.ok(error instanceof UserError, error);
  assert.match(error.message, message);
  return true;
};

/** Permissions do not bind root. */
async function asPlainUser(root, action) {
  if (process.geteuid() !== 0) return action();
  fs.chmodSync(path.dirname(root), 0o755);
  process.seteuid(NOBODY);
  try {
    return await action();
  } finally {
    process.seteuid(0);
  }
}

describe('an interrupted CMake', () => {
  for (const [title, gate, isFirst] of [
    ['the first configure', 'configure', true],
    ['a later configure', 'configure', false],
    ['a build', 'build', false],
  ]) {
    for (const how of ['killed', 'cancelled']) {
      it(`is ${how} during ${title}`, async () => {
        const { project, hold, at, assertRecovers } = open();
        if (!isFirst) await project.configure();
        const { snapshot } = project;
        const { outcome, release } = await hold(gate, () => project[gate]());
        if (how === 'killed') {
          process.kill(await pidIn(at('cmake.pid')), 'SIGKILL');
          saying(/was ended by SIGKILL/)(await outcome);
        } else {
          await project.cancel();
          assert.ok((await outcome) instanceof CancelledError);
        }
        assert.equal(isAlive(await pidIn(at(`${gate}.pid`))), false);
        assert.equal(project.snapshot, snapshot);
        release();
        assert.match(
          await assertRecovers(),
          gate === 'build' ? /is up to date/ : /no cache yet|did not succeed/,
        );
      });
    }
  }
});

describe('a build directory', () => {
  for (const gate of ['configure', 'build']) {
    it(`that is deleted during a ${gate} is made again`, async () => {
      const { project, build, hold, write, assertRecovers } = open();
      const { outcome, release } = await hold(gate, () => project.build());
      fs.rmSync(build, { recursive: true });
      release();
      // CMake may or may not get over it.
      assert.equal(typeof (await outcome), 'number');
      write({ 'build/mine.txt': 'mine' });
      await assertRecovers();
    });
  }

  it('that is deleted between two steps is named as the cause', async () => {
    const { project, build } = open();
    const deletingFirst = async (driver) => {
      await driver.configureIfStale();
      fs.rmSync(build, { recursive: true });
      return driver.build([]);
    };
    await assert.rejects(project.run(deletingFirst), saying(/build does not exist/));
    assert.equal(await project.build(), 0);
  });

  for (const [title, name, mode, message] of [
    ['is read-only', 'build/CMakeFiles', 0o555, /cannot be written \(EACCES.*permissions/],
    ['has an unreadable cache', 'build/CMakeCache.txt', 0, /CMakeCache.txt cannot be read \(EACCES/],
  ]) {
    it(`that ${title} is explained`, async () => {
      const { project, root, at, assertRecovers } = open();
      await project.configure();
      fs.chmodSync(at(name), mode);
      try {
        await asPlainUser(root, () => assert.rejects(project.configure(), saying(message)));
      } finally {
        fs.chmodSync(at(name), 0o755);
      }
      await assertRecovers();
    });
  }

  it('that is full is explained, and a failed configure is not forgotten', async () => {
    const { project, at, hold, assertRecovers } = open();
    await project.configure();
    const { release } = await hold('configure', () => project.configure());
    await project.cancel();
    release();
    const draft = at('build/CMakeFiles/cmake-workbench.json.tmp');
    fs.symlinkSync('/dev/full', draft);
    await assert.rejects(project.build(), saying(/cannot be written \(ENOSPC.*free space/));
    fs.rmSync(draft);
    assert.match(await assertRecovers(), /the last configure did not succeed/);
  });

  for (const blocks of [0, 2]) {
    it(`that cuts CMake's files after ${blocks} blocks works once there is room`, async () => {
      const { project, at, write, assertRecovers } = open();
      await project.configure();
      write({ full: String(blocks) });
      // CMake notices a write that fails halfway, but not one that fails as it closes the file.
      if (blocks > 0) assert.equal(await project.configure(), 1);
      else await assert.rejects(project.configure(), saying(/incomplete files.*free space/));
      fs.rmSync(at('full'));
      if (blocks > 0) await assert.rejects(project.build(), saying(/cache in .* is cut short/));
      assert.equal(await project.configure('cache'), 0);
      await assertRecovers();
    });
  }

  it('whose cache stops inside its last entry is explained', async () => {
    const { project, at, assertRecovers } = open();
    await project.configure();
    const file = at('build/CMakeCache.txt');
    const whole = fs.readFileSync(file, 'utf8').trimEnd();
    fs.writeFileSync(file, whole);
    assert.equal(await project.build(), 0, 'An editor may drop the last line break.');
    fs.writeFileSync(file, whole.slice(0, whole.lastIndexOf(':INTERNAL=')));
    await assert.rejects(project.build(), saying(/cache in .* is cut short/));
    assert.equal(await project.configure('cache'), 0);
    await assertRecovers();
  });

  for (const [title, message, move] of [
    ['was moved', /moved or copied from .*elsewhere/, ({ at }) => [at('.'), at('elsewhere')]],
    ['belongs to other sources', /belongs to .*, not to/, ({ build }) => [scratch(bareProject()), build]],
  ]) {
    it(`that ${title} is refused untouched, until its cache is deleted`, async () => {
      const opened = open();
      const { project, build, cache, assertRecovers } = opened;
      const [source, made] = move(opened);
      execFileSync('cmake', ['-S', source, '-B', made, '-GNinja']);
      if (made !== build) fs.cpSync(made, build, { recursive: true });
      const before = cache();
      await assert.rejects(project.build(), { message, remedy: { kind: 'cleanConfigure' } });
      assert.deepEqual(cache(), before);
      assert.equal(await project.configure('cache'), 0);
      await assertRecovers();
    });
  }

  it('of another CMake version is configured again and keeps its cache, both ways', async () => {
    const { project, settings, build, cache, assertRecovers } = open();
    await project.configure();
    fs.appendFileSync(path.join(build, 'CMakeCache.txt'), 'MINE:STRING=kept\n');
    for (const cmakePath of [currentCMake, programPath('cmake')]) {
      settings.cmakePath = cmakePath;
      assert.match(await assertRecovers(), /because the CMake program changed/);
      assert.deepEqual([cache().MINE, cache().CMAKE_COMMAND], ['kept', fs.realpathSync(cmakePath)]);
    }
  });
});

describe('reply files', () => {
  for (const [how, damage] of [
    ['truncated', (file) => fs.truncateSync(file, 20)],
    ['vanished', (file) => fs.rmSync(file)],
  ]) {
    it(`that are ${how} are written again, whichever it is`, async () => {
      const { project, at, reopen, assertRecovers } = open();
      await project.configure();
      const reply = at('build/.cmake/api/v1/reply');
      for (const kind of ['index', 'codemodel', 'target', 'cache', 'cmakeFiles']) {
        const name = fs.readdirSync(reply).find((file) => file.startsWith(`${kind}-`));
        damage(path.join(reply, name));
        assert.match(
          await assertRecovers(reopen()),
          /because CMake's description of the project is (damaged|missing)/,
        );
      }
    });

    it(`that are ${how} after they were read are written again by a configure`, async () => {
      const { project, assertRecovers } = open();
      await project.configure();
      const details = () => readTargetDetails(project.snapshot, project.snapshot.targets[0]);
      const before = details();
      damage(project.snapshot.targets[0].replyFile);
      assert.equal(details(), undefined);
      // A build sees that a file is gone, but does not look into each.
      assert.equal(await (how === 'vanished' ? project.build() : project.configure()), 0);
      assert.deepEqual(details(), before);
      await assertRecovers();
    });
  }
});

describe('a program that does not end', () => {
  it('can be cancelled as a setup script', async () => {
    const { project, hold, assertRecovers } = open({
      kit: { environmentSetupScript: 'setup.sh' },
      files: { 'setup.sh': 'sh "$PWD/gate.sh" setup' },
    });
    const { outcome, release } = await hold('setup', () => project.build());
    await project.cancel();
    assert.ok((await outcome) instanceof CancelledError);
    assert.equal(isAlive(await pidIn(path.join(project.sourceDirectory, 'setup.pid'))), false);
    release();
    await assertRecovers();
  });

  it('can be cancelled as a compiler that CMake is trying out', async () => {
    const { project, hold, root, assertRecovers } = open({
      kit: { compilers: { C: '${workspaceFolder}/cc.sh' } },
      files: {
        ...helloProject,
        'CMakeLists.txt': `${helloProject['CMakeLists.txt']}add_custom_target(product ALL touch product)`,
        'cc.sh':
          '#!/bin/sh\ncase "$PWD" in */CMakeFiles/*) sh "$(dirname "$0")/gate.sh" cc;; esac\nexec cc "$@"',
      },
    });
    const { outcome, release } = await hold('cc', () => project.build());
    await project.cancel();
    assert.deepEqual([(await outcome) instanceof CancelledError, processesIn(root)], [true, []]);
    release();
    await assertRecovers();
  });

  it('holds nothing up as a daemon that keeps the pipe of a build open', async () => {
    const { project, at, assertRecovers } = open({
      files: {
        'cmake.sh': `#!/bin/sh\nhere=$(dirname "$0")
          if [ "$1" = --build ] && [ ! -e "$here/daemon.pid" ]; then (cd /; exec sleep 600) & echo $! > "$here/daemon.pid"; fi
          exec cmake "$@"`,
      },
    });
    assert.equal(await project.build(), 0);
    const pid = await pidIn(at('daemon.pid'));
    owned({ dispose: () => process.kill(pid) });
    await assertRecovers();
    assert.ok(isAlive(pid));
  });

  it('is switched off as a regular expression that backtracks', async () => {
    const { assertRecovers } = open({
      files: { 'gate.sh': `echo ${'a'.repeat(100)}!` },
      settings: { additionalBuildProblemMatchers: [{ name: 'greedy', regexp: '^(a+)+$' }] },
    });
    assert.match(await assertRecovers(), /"greedy" is switched off/);
  });
});

describe('during a build', () => {
  it('a new kit, variant and setting leave it alone, and reach the next', async () => {
    const { project, settings, hold, cache, selectKit, selectVariant, assertRecovers } = open({
      kits: [{ name: 'Other', cmakeSettings: { KIT: 'other' } }],
    });
    const { outcome, release } = await hold('build', () => project.build());
    const before = cache();
    await selectKit('Other');
    await selectVariant('Release');
    settings.configureSettings = { SETTING: 'new' };
    project.noteChange();
    const next = project.build();
    assert.deepEqual(cache(), before);
    release();
    assert.deepEqual([await outcome, await next], [0, 0]);
    const { KIT, CMAKE_BUILD_TYPE, SETTING } = cache();
    assert.deepEqual([KIT, CMAKE_BUILD_TYPE, SETTING], ['other', 'Release', 'new']);
    await assertRecovers();
  });

  it('a waiting job that is cancelled ends at once, and lets no other jump the queue', async () => {
    const { project, hold, at, assertRecovers } = open();
    const { outcome, release } = await hold('build', () => project.build());
    const abort = new AbortController();
    const waiting = project.configure('directory', { signal: abort.signal });
    const next = project.run(async () => Number(!fs.existsSync(at('build/product'))));
    abort.abort(new CancelledError());
    await assert.rejects(waiting, CancelledError);
    release();
    assert.deepEqual([await outcome, await next], [0, 0]);
    await assertRecovers();
  });
});
