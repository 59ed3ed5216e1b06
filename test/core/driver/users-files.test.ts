import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { openProject, scratch } from '../../support/core';
import { bareProject, helloProject, nextFileTime } from '../../support/files';
import { presetsProject } from '../../support/presets';

const head = 'cmake_minimum_required(VERSION 3.14)\nproject(Hello C)\n';
const main = helloProject['main.c'];
const inTerminal = (root, ...args) => execFileSync('cmake', ['-S', root, ...args], { stdio: 'ignore' });
const git = (cwd, ...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
    cwd,
    stdio: 'ignore',
  });
const existing = (root, ...names) => names.filter((name) => existsSync(path.join(root, name)));

describe('Delete Build Directory', () => {
  for (const [who, configure] of [
    ['we', ({ project }) => project.configure()],
    ['a terminal', ({ root, settings }) => inTerminal(root, '-B', path.join(root, settings.buildDirectory))],
  ]) {
    it(`leaves the sources in a folder that ${who} configured`, async () => {
      const opened = openProject({
        files: { 'CMakeLists.txt': `${head}add_executable(hello src/main.c)`, 'src/main.c': main },
        settings: { buildDirectory: 'src' },
      });
      await configure(opened);
      await opened.project.build();
      await assert.rejects(
        opened.project.configure('directory'),
        /because it holds main\.c, a source of this project/,
      );
      assert.equal(readFileSync(path.join(opened.root, 'src/main.c'), 'utf8'), main);
    });

    it(`spares what was there before ${who} configured, also after a new cache`, async () => {
      const opened = openProject({
        files: { ...helloProject, 'out/notes.txt': 'mine', 'out/data/input': 'mine' },
        settings: { buildDirectory: 'out' },
      });
      const { project, root, write, takeLog } = opened;
      await nextFileTime();
      await configure(opened);
      assert.deepEqual([await project.build(), await project.configure('cache')], [0, 0]);
      // Saved as many editors do, it is a new file.
      write({ 'out/new': 'edited' });
      renameSync(path.join(root, 'out/new'), path.join(root, 'out/notes.txt'));
      for (let round = 0; round < 2; round++) assert.equal(await project.configure('directory'), 0);
      assert.deepEqual(existing(root, 'out/notes.txt', 'out/data/input', 'out/hello'), [
        'out/notes.txt',
        'out/data/input',
      ]);
      assert.match(takeLog(), /but for what was there before its first configure: data, notes\.txt\./);
    });
  }

  for (const sources of ['src/late.c', '${LATE}']) {
    it(`refuses a folder that got ${sources} after its first configure`, async () => {
      const { project, root, write } = openProject({
        files: helloProject,
        settings: { buildDirectory: 'src' },
      });
      await project.configure();
      write({
        'CMakeLists.txt': `${head}${sources === '${LATE}' ? 'file(GLOB LATE src/*.c)' : ''}\nadd_executable(hello ${sources})`,
        'src/late.c': main,
      });
      await project.configure();
      await assert.rejects(project.configure('directory'), /it holds late\.c, a source/);
      assert.ok(existsSync(path.join(root, 'src/late.c')));
    });
  }

  it('refuses tracked files, but not a placeholder', async () => {
    const { project, root, write } = openProject({ files: { ...bareProject(), 'build/.gitkeep': '' } });
    git(root, 'init');
    git(root, 'add', '.');
    await project.configure();
    assert.equal(await project.configure('directory'), 0);
    write({ 'build/guide.md': 'mine' });
    git(root, 'add', 'build/guide.md');
    await assert.rejects(
      project.configure('directory'),
      /it holds guide\.md, which is under version control/,
    );
    assert.equal(existing(root, 'build/.gitkeep', 'build/guide.md').length, 2);
  });

  it('leads to the preset that names a directory which it refuses', async () => {
    const { project, root, selectPreset } = openProject({
      files: presetsProject({ binaryDir: '${sourceDir}' }),
    });
    await selectPreset('configure', 'dev');
    await assert.rejects(project.configure('directory'), {
      remedy: { kind: 'openFile', file: path.join(root, 'CMakePresets.json') },
    });
  });
});

describe('a Makefile that was written by hand', () => {
  it('gets no copy from a deletion that is refused', async () => {
    const { project, build } = openProject({
      files: { ...bareProject(), 'build/Makefile': 'mine:' },
      settings: { generator: 'Unix Makefiles' },
    });
    await assert.rejects(project.configure('directory'), /was not deleted/);
    assert.deepEqual(readdirSync(build), ['Makefile']);
  });

  it('is kept when CMake writes its own, and when the directory is deleted', async () => {
    const { project, build } = openProject({
      files: { ...bareProject(), 'build/Makefile': 'mine:' },
      settings: { generator: 'Unix Makefiles' },
    });
    assert.deepEqual([await project.configure(), await project.configure('directory')], [0, 0]);
    const copies = readdirSync(build).filter((name) => name.endsWith('.orig'));
    assert.deepEqual(
      copies.map((name) => readFileSync(path.join(build, name), 'utf8')),
      ['mine:'],
    );
  });
});

describe('a build tree with a fetched dependency', () => {
  function openFetching() {
    const dependency = scratch({ 'CMakeLists.txt': 'add_library(dep dep.c)', 'dep.c': 'int dep;' });
    for (const args of [
      ['init', '-b', 'main'],
      ['add', '.'],
      ['commit', '-m', 'first'],
    ])
      git(dependency, ...args);
    const lists = `${head}include(FetchContent)
      FetchContent_Declare(dep GIT_REPOSITORY "${dependency}" GIT_TAG main)
      FetchContent_MakeAvailable(dep)
      configure_file(main.c written.c COPYONLY)
      add_executable(hello \${CMAKE_BINARY_DIR}/written.c)`;
    const opened = openProject({
      files: { 'CMakeLists.txt': lists, 'main.c': main },
      settings: { cmakePath: 'cmake' },
    });
    git(opened.root, 'init');
    return opened;
  }

  it('goes whole', async () => {
    const { project, build, write } = openFetching();
    assert.equal(await project.build(), 0);
    write({ 'build/_deps/dep-src/stale': '' });
    assert.equal(await project.configure('directory'), 0);
    assert.deepEqual(existing(build, 'hello', '_deps/dep-src/stale', '_deps/dep-src/dep.c'), [
      '_deps/dep-src/dep.c',
    ]);
  });

  for (const [title, change] of [
    ['is for another generator', ({ settings }) => (settings.generator = 'Unix Makefiles')],
    [
      'was moved',
      ({ root, build, settings }) => renameSync(build, path.join(root, (settings.buildDirectory = 'moved'))),
    ],
  ]) {
    it(`that ${title} works after the remedy that is offered`, async () => {
      const opened = openFetching();
      const { project } = opened;
      await project.build();
      change(opened);
      await assert.rejects(project.build(), { remedy: { kind: 'cleanConfigure' } });
      assert.deepEqual([await project.configure('cache'), await project.build()], [0, 0]);
    });
  }
});
