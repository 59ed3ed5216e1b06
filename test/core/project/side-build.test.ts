import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { runBeside } from '../../../src/core/project/side-build';
import { openProject } from '../../support/core';

const lists = `cmake_minimum_required(VERSION 3.15)
project(side NONE)
option(WITH_EXTRA "" OFF)
set(SEEN "\${WITH_EXTRA},\${FROM_SCRIPT},\${FROM_OWN}" CACHE INTERNAL "")
`;
const side = { name: 'other', script: 'set(FROM_SCRIPT yes)' };
const configureBeside = (project) => runBeside(project, side, (apart) => project.configureIfStale({ apart }));

describe('a build beside the active one', () => {
  it('has what was set by hand, runs both scripts, and leaves the active directory alone', async () => {
    const { project, build, cache, takeLog } = openProject({
      files: { 'CMakeLists.txt': lists, 'own.cmake': 'set(FROM_OWN too)' },
      settings: { configureSettings: { CMAKE_PROJECT_INCLUDE: '${workspaceFolder}/own.cmake' } },
    });
    await project.configure();
    execFileSync('cmake', ['-DWITH_EXTRA=ON', build]);
    const written = () => statSync(path.join(build, 'CMakeCache.txt')).mtimeMs;
    const before = written();

    assert.equal(await configureBeside(project), 0);
    assert.equal(cache('build-other').SEEN, 'ON,yes,too');
    assert.equal(written(), before);
    assert.equal(project.snapshot.buildDirectory, build);

    takeLog();
    await configureBeside(project);
    assert.match(takeLog(), /build-other is up to date/);
  });

  it("takes the active directory's generator where the preset names none", async () => {
    const { project, root, build, cache, selectPreset } = openProject({
      files: {
        'CMakeLists.txt': lists,
        'CMakePresets.json': { version: 3, configurePresets: [{ name: 'p', binaryDir: 'build' }] },
      },
    });
    execFileSync('cmake', ['-S', root, '-B', build, '-GNinja']);
    await selectPreset('configure', 'p');
    assert.equal(await configureBeside(project), 0);
    assert.equal(cache('build-other').CMAKE_GENERATOR, 'Ninja');
  });

  it('does not move into a directory of the user', async () => {
    const { project, root } = openProject({
      files: { 'CMakeLists.txt': lists, 'build-other/notes.txt': '' },
    });
    await configureBeside(project);
    assert.deepEqual(readdirSync(path.join(root, 'build-other')), ['notes.txt']);
    assert.match(readFileSync(path.join(root, 'build-other-2/.gitignore'), 'utf8'), /^\*$/m);
  });

  describe('of a project that builds outside its build directory', () => {
    const sources = { 'a.c': 'int main(void) { return 0; }' };
    const start = 'cmake_minimum_required(VERSION 3.15)\nproject(side C)\n';
    const buildBeside = (project, targets = []) =>
      runBeside(project, { name: 'other' }, (apart) => project.build(targets, { apart }));

    it('redirects the files, builds downloads for itself, and installs nothing', async () => {
      const { project, root } = openProject({
        files: {
          ...sources,
          'shared/dep-src/CMakeLists.txt': 'add_library(dep ${CMAKE_SOURCE_DIR}/a.c)',
          'CMakeLists.txt': `${start}include(FetchContent)
FetchContent_Declare(dep URL \${CMAKE_SOURCE_DIR}/gone.zip)
FetchContent_MakeAvailable(dep)
set(EXECUTABLE_OUTPUT_PATH \${CMAKE_SOURCE_DIR}/old)
add_executable(old a.c)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY \${CMAKE_SOURCE_DIR}/bin)
add_executable(new a.c)
add_library(up a.c)
set_property(TARGET up PROPERTY ARCHIVE_OUTPUT_DIRECTORY_DEBUG ../lib)
add_library(exp a.c)
set_property(TARGET exp PROPERTY ARCHIVE_OUTPUT_DIRECTORY $<1:\${CMAKE_SOURCE_DIR}/lib>)
install(TARGETS new DESTINATION \${CMAKE_SOURCE_DIR}/installed)`,
        },
        settings: { configureSettings: { FETCHCONTENT_BASE_DIR: '${workspaceFolder}/shared' } },
      });
      assert.equal(await buildBeside(project, ['install']), 0);
      for (const file of ['old/old', 'bin/new', 'lib/libup.a', 'lib/libexp.a', '../_deps/dep-build/libdep.a'])
        assert.ok(existsSync(path.join(root, 'build-other/outputs', file)), file);
      for (const folder of ['old', 'bin', 'lib', 'installed', 'shared/dep-build'])
        assert.ok(
          !existsSync(path.join(root, folder)) || readdirSync(path.join(root, folder)).length === 0,
          folder,
        );
    });

    it('refuses where it cannot', async () => {
      const { project, root } = openProject({
        files: {
          ...sources,
          'CMakeLists.txt': `${start}add_executable(app a.c)\nset_property(TARGET app PROPERTY OUTPUT_NAME ../app)`,
        },
      });
      await assert.rejects(buildBeside(project), /would overwrite .*app\. Give "app" an output directory/);
      assert.ok(!existsSync(path.join(root, 'app')));
    });
  });

  it('shows its errors, and none of its warnings', async () => {
    const { project } = openProject({
      files: { 'CMakeLists.txt': `${lists}message(WARNING "mild")\nmessage(FATAL_ERROR "grave")\n` },
    });
    assert.equal(await configureBeside(project), 1);
    assert.deepEqual(
      project.problems.all().map(({ message }) => message),
      ['grave'],
    );
  });
});
