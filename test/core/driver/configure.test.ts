import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { parseCacheFile } from '../../../src/core/driver/cache-file';
import { currentCMake } from '../../host/tools';
import { openProject, programPath, seeded } from '../../support/core';
import { bareProject, eventually, helloProject, nextFileTime } from '../../support/files';

const targetsOf = (project) => project.snapshot.targets.map((target) => target.name).sort();
const replyOf = (build) => path.join(build, '.cmake/api/v1/reply');
const runCMake = (...args) => execFileSync('cmake', args, { stdio: 'ignore' });

describe('staleness', () => {
  const files = { ...bareProject('include(part.cmake OPTIONAL)\nadd_custom_target(a)'), 'part.cmake': '' };
  const damage = ({ build }) =>
    readdirSync(replyOf(build))
      .filter((name) => !name.startsWith('index'))
      .forEach((name) => writeFileSync(path.join(replyOf(build), name), '{"tr'));

  for (const [reason, change] of [
    ['part.cmake is newer than the last configure', ({ write }) => write({ 'part.cmake': '# new' })],
    ['part.cmake is gone', ({ root }) => rmSync(path.join(root, 'part.cmake'))],
    ['X changed', ({ settings }) => (settings.configureSettings = { X: 1 })],
    ['X changed in the environment', ({ settings }) => (settings.environment = { X: '1' })],
    ['the configure arguments changed', ({ settings }) => (settings.configureArgs = ['-Wno-dev'])],
    ['the CMake program changed', ({ settings }) => (settings.cmakePath = currentCMake)],
    ['the build directory has no cache yet', ({ build }) => rmSync(build, { recursive: true })],
    [
      "CMake's description of the project is missing",
      ({ build }) => rmSync(replyOf(build), { recursive: true }),
    ],
    ["CMake's description of the project is damaged", damage],
  ]) {
    it(`configures once because ${reason}`, async () => {
      const opened = openProject({ files });
      await opened.project.configure();
      await opened.project.dispose();
      await nextFileTime();
      change(opened);
      const project = opened.reopen();
      opened.takeLog();
      assert.equal(await project.configureIfStale(), 0);
      assert.deepEqual(opened.takeLog().match(/because .*/g), [`because ${reason}.`]);
      await project.configureIfStale();
      assert.match(opened.takeLog(), /^[^\n]* is up to date, so CMake does not configure\.$/);
      assert.deepEqual(targetsOf(project), ['a']);
    });
  }

  it('loads a configured project without running anything, and Configure always runs', async () => {
    const { project, reopen, takeLog, host } = openProject({ files });
    await project.configure();
    host.isTrusted = false;
    const reopened = reopen();
    assert.equal((await reopened.loadModel()).targets[0].name, 'a');
    host.isTrusted = true;
    takeLog();
    await reopened.configure();
    assert.match(takeLog(), /Running .*cmake/);
  });

  it('notices a file that was saved while CMake ran', async () => {
    const { project, root, takeLog } = openProject({ files });
    const subscription = project.onDidStartOperation((operation) =>
      operation.progress.onDidChange(() => project.noteChange(path.join(root, 'part.cmake'))),
    );
    await project.configure();
    subscription.dispose();
    await project.build();
    assert.match(takeLog(), /because part\.cmake was saved during the last configure/);
  });

  it('is overruled by cmake.skipConfigureIfCachePresent', async () => {
    const { project, settings, cache } = openProject({
      files,
      settings: { skipConfigureIfCachePresent: true },
    });
    await project.build();
    settings.configureSettings = { X: 1 };
    assert.deepEqual([await project.build(), cache().X], [0, undefined]);
  });
});

for (const [version, cmakePath] of [
  ['the system CMake', 'cmake'],
  ['the current CMake', currentCMake],
]) {
  describe(`the model, with ${version}`, () => {
    it('has targets, cache, inputs and toolchains', async () => {
      const { project, build, root } = openProject({
        files: helloProject,
        settings: { cmakePath },
        kit: { compilers: { C: 'gcc' } },
      });
      await project.configure();
      const { targets, cache, inputs, toolchains, configuration } = project.snapshot;
      assert.deepEqual(
        targets.map(({ name, type, artifact }) => [name, type, artifact]),
        [['hello', 'EXECUTABLE', path.join(build, 'hello')]],
      );
      assert.deepEqual(
        [configuration, cache.get('CMAKE_PROJECT_NAME').text, toolchains[0].compiler.id],
        ['Debug', 'Hello', 'GNU'],
      );
      assert.ok(inputs.includes(path.join(root, 'CMakeLists.txt')));
    });

    it('survives a failed configure, which is a problem at its line and is tried again', async () => {
      const { project, write, root, reopen, takeLog } = openProject({
        files: bareProject('add_custom_target(a)'),
        settings: { cmakePath },
      });
      await project.configure();
      write(bareProject('message(FATAL_ERROR "no")'));
      assert.equal(await project.configure(), 1);
      assert.deepEqual(targetsOf(project), ['a']);
      assert.deepEqual(
        project.problems
          .problemsIn(path.join(root, 'CMakeLists.txt'))
          .map(({ line, message }) => [line, message]),
        [[3, 'no']],
      );
      assert.equal(await reopen().build(), 1);
      assert.match(takeLog(), /because the last configure did not succeed/);
    });

    it('follows a configure outside the editor, and parses only what changed', async () => {
      const { project, build, root } = openProject({
        files: bareProject('add_custom_target(a)'),
        settings: { cmakePath },
      });
      await project.configure();
      const before = project.snapshot;
      assert.equal(await project.loadModel(), before);
      appendFileSync(path.join(root, 'CMakeLists.txt'), 'add_custom_target(b)');
      execFileSync(cmakePath, [build]);
      await eventually(() => assert.deepEqual(targetsOf(project), ['a', 'b']));
      assert.equal(project.snapshot.targets[0], before.targets[0]);
    });
  });
}

describe('a kit', () => {
  it('causes no warning about compilers that the project does not use', async () => {
    const { project } = openProject({ files: bareProject(), kit: { compilers: { C: 'gcc' } } });
    assert.deepEqual([await project.configure(), [...project.problems.files()]], [0, []]);
  });
});

describe('an existing cache', () => {
  const kits = [
    { name: 'GCC', compilers: { C: programPath('gcc') } },
    { name: 'Clang', compilers: { C: 'clang' } },
  ];
  const compilerOf = (project) => project.snapshot.toolchains[0].compiler.id;

  it('is adopted intact, generator included, though the kit spells its compiler otherwise', async () => {
    const { project, root, build, cache, selectKit } = openProject({ files: helloProject, kits });
    runCMake(
      '-S',
      root,
      '-B',
      build,
      '-G',
      'Unix Makefiles',
      '-DMINE=kept',
      `-DCMAKE_C_COMPILER=${programPath('cc')}`,
    );
    await selectKit('GCC');
    assert.deepEqual([await project.build(), await project.configure()], [0, 0]);
    assert.deepEqual(
      [cache().MINE, cache().CMAKE_GENERATOR, cache().CMAKE_BUILD_TYPE],
      ['kept', 'Unix Makefiles', 'Debug'],
    );
  });

  it('of another toolchain is kept, and said to be, until a kit is selected', async () => {
    const { project, root, build, cache, selectKit, takeLog } = openProject({
      files: helloProject,
      kit: { compilers: { C: 'gcc' } },
    });
    runCMake('-S', root, '-B', build, '-DMINE=kept', '-DCMAKE_C_COMPILER=clang');
    await project.configureIfStale();
    assert.deepEqual([cache().MINE, compilerOf(project)], ['kept', 'Clang']);
    assert.match(
      takeLog(),
      /CMAKE_C_COMPILER is ".*clang" from the existing cache.*overrides "gcc" from the kit "Test"/,
    );
    await selectKit('Test');
    await project.configureIfStale();
    assert.deepEqual([cache().MINE, compilerOf(project)], [undefined, 'GNU']);
  });

  it('is deleted, and nothing else, when the kit changes', async () => {
    const { project, build, selectKit, write, takeLog } = openProject({ files: helloProject, kits });
    const compilers = [];
    for (const name of ['GCC', 'Clang', '__unspec__']) {
      await selectKit(name);
      await project.configureIfStale();
      compilers.push(compilerOf(project));
      if (name === 'GCC') write({ 'build/notes.txt': 'mine' });
    }
    assert.deepEqual(compilers, ['GNU', 'Clang', 'GNU']);
    assert.ok(existsSync(path.join(build, 'notes.txt')));
    assert.equal(takeLog().match(/because the cache belongs to another toolchain/g).length, 2);
  });

  it('stays when each kit has a directory of its own', async () => {
    const { project, selectKit, takeLog } = openProject({
      files: helloProject,
      kits,
      settings: { buildDirectory: 'build/${buildKit}' },
    });
    for (const name of ['GCC', 'Clang', 'GCC']) {
      await selectKit(name);
      await project.configureIfStale();
    }
    assert.deepEqual([compilerOf(project), takeLog().match(/Deleted|up to date/g)], ['GNU', ['up to date']]);
  });

  it('drops what the last variant set, but not what the user has changed since', async () => {
    const choices = { on: { short: 'On', settings: { SANITIZE: true, EDITED: 1 } }, off: { short: 'Off' } };
    const { project, build, cache, selectVariant } = openProject({
      files: { ...bareProject(), 'cmake-variants.json': { a: { choices } } },
    });
    await project.configure();
    runCMake(build, '-DEDITED=2');
    await selectVariant('Off');
    await project.configureIfStale();
    assert.deepEqual([cache().SANITIZE, cache().EDITED], [undefined, '2']);
  });

  it('of another project is refused, untouched', async () => {
    const { project, root, build, cache, selectKit } = openProject({
      files: { ...bareProject(), 'other/CMakeLists.txt': 'project(Other NONE)' },
      kits,
    });
    runCMake('-S', path.join(root, 'other'), '-B', build);
    await selectKit('Clang');
    await assert.rejects(project.build(), /belongs to .*other, not to/);
    assert.equal(cache().CMAKE_PROJECT_NAME, 'Other');
  });

  it('is parsed as CMake writes it', () => {
    const [name, text] = [fc.stringMatching(/^\w[\w:.+-]{0,8}$/), fc.stringMatching(/^[\w;=:"#/ ]*$/)];
    fc.assert(
      fc.property(name, text, fc.constantFrom('\n', '\r\n'), (key, value, end) => {
        const line = `${key.includes(':') ? `"${key}"` : key}:STRING=${value.endsWith(' ') ? `'${value}'` : value}`;
        assert.deepEqual(
          [...parseCacheFile(['# a=b', '//help: c=d', line, ''].join(end))],
          [[key, { type: 'STRING', text: value }]],
        );
      }),
      seeded,
    );
  });
});
