import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { digestOf } from '../../../src/core/system/text';
import { currentCMake } from '../../host/tools';
import { openProject, programPath } from '../../support/core';
import { bareProject, helloProject, nextFileTime } from '../../support/files';

const files = {
  'CMakeLists.txt': `${helloProject['CMakeLists.txt']}option(EXTRA "Adds more" OFF)\noption(OTHER "" ON)`,
  'main.c':
    '#include <stdio.h>\nint main(void) {\n#ifdef __clang__\nputs("clang");\n#else\nputs("gcc");\n#endif\n}',
  'clang.cmake': 'set(CMAKE_C_COMPILER clang)',
  'from-sdk.cmake': 'set(CMAKE_C_COMPILER $ENV{SDK_COMPILER})',
  'gcc.sh': 'export CC=gcc SDK_COMPILER=gcc STARTED=$RANDOM',
  'clang.sh': 'export CC=clang SDK_COMPILER=clang',
};
const gcc = { compilers: { C: programPath('gcc') } };
const clang = { compilers: { C: programPath('clang') } };

function open(options) {
  const opened = openProject({ ...options, files: { ...files, ...options.files } });
  const { root, build, project, write } = opened;
  return {
    ...opened,
    inTerminal: (...args) => execFileSync('cmake', ['-S', root, '-B', build, ...args], { stdio: 'ignore' }),
    editKit: (kit) => write({ '.vscode/cmake-kits.json': [{ name: 'Test', ...kit }] }),
    /** The compiler that a build really uses. */
    async builtWith() {
      assert.equal(await project.build(), 0);
      return execFileSync(path.join(build, 'hello'), { encoding: 'utf8' }).trim();
    },
  };
}

describe('a cache that was made in a terminal, with a toolchain file that sets the compiler,', () => {
  for (const [title, before] of [
    ['in an earlier window', () => undefined],
    ['in this window', ({ selectKit }) => selectKit('Test')],
    [
      'and built with',
      async ({ project, build }) => {
        await project.build();
        rmSync(path.join(build, 'CMakeCache.txt'));
      },
    ],
  ]) {
    it(`is adopted with a warning under a kit that was chosen ${title}`, async () => {
      const opened = open({ kit: gcc });
      const { project, inTerminal, builtWith, cache, takeLog } = opened;
      await before(opened);
      await nextFileTime();
      inTerminal('--toolchain', 'clang.cmake', '-DMINE=1');
      for (let round = 0; round < 2; round++) {
        takeLog();
        assert.deepEqual([await builtWith(), cache().MINE], ['clang', '1']);
        assert.match(
          takeLog(),
          /CMAKE_C_COMPILER is ".*clang" from the existing cache.*overrides ".*gcc" from the kit "Test"/,
        );
      }
      assert.deepEqual([await project.configure(), cache().MINE], [0, '1']);
    });
  }

  it('is adopted with a warning though that configure failed before it chose one', async () => {
    const { inTerminal, write, builtWith, takeLog } = open({
      kit: gcc,
      files: { 'CMakeLists.txt': 'broken(' },
    });
    assert.throws(() => inTerminal('--toolchain', 'clang.cmake'));
    write(files);
    assert.equal(await builtWith(), 'clang');
    assert.match(takeLog(), /CMAKE_C_COMPILER is "as .*clang.cmake sets it" from the existing cache/);
  });

  it('is adopted under a preset that names a compiler', async () => {
    const presets = {
      version: 3,
      configurePresets: [{ name: 'p', binaryDir: 'build', cacheVariables: { CMAKE_C_COMPILER: 'gcc' } }],
    };
    const { inTerminal, builtWith, cache, selectPreset } = open({ files: { 'CMakePresets.json': presets } });
    await selectPreset('configure', 'p');
    await nextFileTime();
    inTerminal('--toolchain', 'clang.cmake', '-DMINE=1');
    assert.deepEqual([await builtWith(), cache().MINE], ['clang', '1']);
  });
});

describe('the cache stays', () => {
  for (const skipConfigureIfCachePresent of [false, true]) {
    it(`when a kit's script is respelled${skipConfigureIfCachePresent ? ', and configures are skipped' : ''}`, async () => {
      const { project, inTerminal, editKit, builtWith, cache } = open({
        kit: { environmentSetupScript: 'gcc.sh' },
        settings: { skipConfigureIfCachePresent },
      });
      await project.build();
      inTerminal('-DMINE=1');
      editKit({ environmentSetupScript: '${workspaceFolder}/gcc.sh' });
      assert.deepEqual([await builtWith(), await project.configure(), cache().MINE], ['gcc', 0, '1']);
    });
  }

  for (const [title, kitWith] of [
    ['compiler', (C) => ({ compilers: { C } })],
    ['CC', (CC) => ({ environmentVariables: { CC } })],
  ]) {
    it(`when a kit's ${title} is respelled`, async () => {
      const { project, inTerminal, editKit, builtWith, cache } = open({ kit: kitWith('clang') });
      await project.build();
      inTerminal('-DMINE=1');
      editKit(kitWith(programPath('clang')));
      assert.deepEqual([await builtWith(), cache().MINE], ['clang', '1']);
    });
  }

  it('when a kit is edited while configures are skipped', async () => {
    const { project, editKit, builtWith, takeLog } = open({
      kit: gcc,
      settings: { skipConfigureIfCachePresent: true },
    });
    await project.build();
    editKit(clang);
    assert.equal(await builtWith(), 'gcc');
    assert.match(takeLog(), /from the existing cache/);
  });

  it("when the toolchain file overrules the kit's own compiler", async () => {
    const { project, selectKit, inTerminal, builtWith, cache } = open({
      kit: { ...gcc, toolchainFile: '${workspaceFolder}/clang.cmake' },
    });
    await project.configure();
    await selectKit('Test');
    await project.configure();
    inTerminal('-DMINE=1');
    assert.deepEqual([await project.configure(), await builtWith(), cache().MINE], [0, 'clang', '1']);
  });

  it('when kits differ in a language that the project does not use, or CMake is upgraded', async () => {
    const kitWith = (CXX) => ({ compilers: { C: 'ccache;gcc', CXX } });
    const { project, selectKit, inTerminal, settings, builtWith, cache } = open({
      kit: kitWith('g++'),
      kits: [{ name: 'Second', ...kitWith('clang++') }],
    });
    await project.configure();
    inTerminal('-DMINE=1');
    await selectKit('Second');
    await project.configure();
    settings.cmakePath = currentCMake;
    assert.deepEqual([await builtWith(), cache().MINE], ['gcc', '1']);
  });

  it('with a record of format 1 as it was first released', async () => {
    const { project, reopen, build, write, inTerminal, cache } = open({
      kit: { ...gcc, environmentSetupScript: 'gcc.sh' },
    });
    await project.configure();
    inTerminal('-DMINE=1');
    const file = path.join(build, 'CMakeFiles/cmake-workbench.json');
    const {
      version,
      succeeded,
      cmake,
      arguments: args,
      cache: entries,
      selection,
    } = JSON.parse(readFileSync(file, 'utf8'));
    const toolchainEnvironment = digestOf([undefined, 'gcc.sh', undefined, undefined, undefined]);
    write({
      [file]: {
        version,
        succeeded,
        cmake,
        arguments: args,
        cache: entries,
        selection,
        toolchainEnvironment,
        environment: {},
      },
    });
    assert.deepEqual([await reopen().build(), cache().MINE], [0, '1']);
  });
});

describe('a build uses the new compiler after a change of', () => {
  const fromSdk = { toolchainFile: '${workspaceFolder}/from-sdk.cmake' };
  for (const [title, first, second] of [
    [
      'what ccache runs',
      ...[gcc, clang].map(({ compilers }) => ({ compilers: { C: `ccache;${compilers.C}` } })),
    ],
    ['CC', ...['ccache gcc', 'ccache clang'].map((CC) => ({ environmentVariables: { CC } }))],
    ['the script', { environmentSetupScript: 'gcc.sh' }, { environmentSetupScript: 'clang.sh' }],
    [
      'the script that a toolchain file reads',
      { ...fromSdk, environmentSetupScript: 'gcc.sh' },
      { ...fromSdk, environmentSetupScript: 'clang.sh' },
    ],
  ]) {
    it(title, async () => {
      const { project, selectKit, builtWith, takeLog } = open({
        kit: first,
        kits: [{ name: 'Second', ...second }],
      });
      assert.deepEqual([await builtWith(), await project.configure()], ['gcc', 0]);
      await selectKit('Second');
      assert.deepEqual(
        [await builtWith(), await project.configure(), await builtWith()],
        ['clang', 0, 'clang'],
      );
      assert.equal(takeLog().match(/Deleted CMakeCache/g).length, 1);
    });
  }

  it("the script's text", async () => {
    const { write, builtWith } = open({ kit: { environmentSetupScript: 'gcc.sh' } });
    assert.equal(await builtWith(), 'gcc');
    write({ 'gcc.sh': files['clang.sh'] });
    assert.equal(await builtWith(), 'clang');
  });

  it('CC in cmake.environment', async () => {
    const { settings, builtWith } = open({ settings: { environment: { CC: 'clang' } } });
    assert.equal(await builtWith(), 'clang');
    settings.environment = {};
    assert.equal(await builtWith(), 'gcc');
  });

  it('the target system', async () => {
    const { project, selectKit, build } = open({
      kit: gcc,
      kits: [{ name: 'Bare', ...gcc, cmakeSettings: { CMAKE_SYSTEM_NAME: 'Generic' } }],
      files: bareProject('file(WRITE ${CMAKE_BINARY_DIR}/system ${CMAKE_SYSTEM_NAME})'),
    });
    await project.build();
    await selectKit('Bare');
    await project.build();
    assert.equal(readFileSync(path.join(build, 'system'), 'utf8'), 'Generic');
  });
});

describe('a cache that goes unasked', () => {
  const byHand = ['-DMINE=a "b" ${c};d', '-DEXTRA=ON', '-DCMAKE_C_FLAGS=-O1'];
  const copiesIn = (build) =>
    readdirSync(path.join(build, '.cmake/workbench')).filter((name) => name.endsWith('.txt'));

  for (const [title, wasOurs] of [
    ['after a configure of ours', true],
    ['from a terminal', false],
  ]) {
    it(`is copied, and the entries set by hand ${title} can be carried over, each time`, async () => {
      const { project, build, inTerminal, selectKit, cache, takeLog, builtWith } = open({
        kit: gcc,
        kits: [{ name: 'Clang', ...clang }],
        settings: { configureSettings: { OURS: 1 } },
      });
      if (wasOurs) await project.configure();
      inTerminal(...byHand);
      for (const [kit, compiler] of [
        ['Clang', 'clang'],
        ['Test', 'gcc'],
      ]) {
        const old = readFileSync(path.join(build, 'CMakeCache.txt'), 'utf8');
        await selectKit(kit);
        const lost = new Promise((resolve) => project.onDidLoseEntries(resolve));
        await project.configureIfStale();
        const replaced = await lost;
        assert.deepEqual(
          [replaced.lostEntries, readFileSync(replaced.copy, 'utf8'), cache().MINE],
          [['CMAKE_C_FLAGS', 'EXTRA', 'MINE'], old, undefined],
        );
        assert.match(
          takeLog(),
          /set by hand: CMAKE_C_FLAGS, EXTRA, MINE\. To carry them over, run: .*cmake -C /,
        );
        assert.equal(await project.carryOver(replaced), 0);
        const { MINE, EXTRA, CMAKE_C_FLAGS } = cache();
        assert.deepEqual(
          [MINE, EXTRA, CMAKE_C_FLAGS, await builtWith()],
          ['a "b" ${c};d', 'ON', '-O1', compiler],
        );
      }
    });
  }

  it('is copied without a warning when nothing was set by hand', async () => {
    const { project, build, selectKit, takeLog } = open({
      kit: { ...gcc, cmakeSettings: { EXTRA: true } },
      kits: [{ name: 'Clang', ...clang }],
    });
    await project.configure();
    await selectKit('Clang');
    await project.configureIfStale();
    assert.deepEqual([copiesIn(build).length, /by hand/.test(takeLog())], [1, false]);
  });

  it('for a compiler from the cache editor is followed by a warning that the kit has another', async () => {
    const { project, builtWith, takeLog } = open({ kit: gcc });
    await project.configure();
    await project.configure('nothing', { extra: { argumentsFor: () => ['-DCMAKE_C_COMPILER=clang'] } });
    takeLog();
    assert.equal(await builtWith(), 'clang');
    assert.match(takeLog(), /from the existing cache/);
  });

  it('is copied when CMake itself throws it away', async () => {
    const { project, build, inTerminal, write, takeLog } = open({ kit: {} });
    await project.configure();
    inTerminal('-DMINE=1');
    write({
      'CMakeLists.txt': `set(CMAKE_C_COMPILER ${programPath('clang')} CACHE FILEPATH "" FORCE)\n${files['CMakeLists.txt']}`,
    });
    await project.configure();
    assert.equal(copiesIn(build).length, 1);
    assert.match(takeLog(), /set by hand: MINE\./);
  });
});
