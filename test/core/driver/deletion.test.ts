import assert from 'node:assert/strict';
import { existsSync, lstatSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { openProject, scratch } from '../../support/core';
import { bareProject, writeFiles } from '../../support/files';
import { itExceptOnWindows } from '../../support/platform';

const cacheOf = (source) => ({ 'CMakeCache.txt': `CMAKE_HOME_DIRECTORY:INTERNAL=${source}\n` });

describe('deleting', () => {
  it('the cache leaves every other file, also when building in the sources', async () => {
    const { project, root, write } = openProject({ files: bareProject(), settings: { buildDirectory: '.' } });
    await project.configure();
    write({ 'CMakeFiles/old.txt': '', 'notes.txt': '' });
    assert.equal(await project.configure('cache'), 0);
    assert.deepEqual(
      ['CMakeFiles/old.txt', 'notes.txt', 'CMakeLists.txt'].map((name) => existsSync(path.join(root, name))),
      [false, true, true],
    );
  });

  itExceptOnWindows('the build directory keeps a link to it, and follows no link out of it', async () => {
    const { project, build } = openProject({ files: bareProject() });
    const [real, outside] = [scratch(), scratch({ 'precious.txt': '' })];
    symlinkSync(real, build);
    await project.configure();
    writeFiles(build, { 'old.txt': '' });
    symlinkSync(outside, path.join(build, 'link'));
    assert.equal(await project.configure('directory'), 0);
    assert.deepEqual(
      [existsSync(path.join(real, 'old.txt')), lstatSync(build).isSymbolicLink(), readdirSync(outside)],
      [false, true, ['precious.txt']],
    );
  });

  it('a build directory that does not exist just configures', async () => {
    assert.equal(await openProject({ files: bareProject() }).project.configure('directory'), 0);
  });

  it('waits until the setup is known to work', async () => {
    const { project, settings, cache } = openProject({ files: bareProject() });
    await project.configure();
    settings.cmakePath = '/no/cmake';
    await assert.rejects(project.configure('directory'), /no such program/);
    assert.equal(cache().CMAKE_PROJECT_NAME, 'Bare');
  });

  const linkTo = (target) => {
    const link = path.join(scratch(), 'link');
    symlinkSync(target, link);
    return link;
  };
  for (const [objection, directoryOf, filesOf = cacheOf, test = it] of [
    ['it is the source directory', ({ root }) => root],
    ['it is the source directory', ({ root }) => linkTo(root), cacheOf, itExceptOnWindows],
    ['it contains the source directory', ({ root }) => path.dirname(root)],
    ['it is your home directory', ({ host }) => host.home],
    [
      'it contains a workspace folder',
      ({ workspace, build }) => {
        workspace.allFolders = () => [{ path: path.join(build, 'sub') }];
        return build;
      },
    ],
    ['it holds no CMakeCache.txt', ({ build }) => build, () => ({})],
    ["its CMakeCache.txt is not this project's", ({ build }) => build, () => cacheOf('/elsewhere')],
    ['it holds a CMakeLists.txt', ({ build }) => build, (root) => ({ ...cacheOf(root), ...bareProject() })],
  ]) {
    test(`is refused because ${objection}`, async () => {
      const opened = openProject({ files: bareProject() });
      const directory = (opened.settings.buildDirectory = directoryOf(opened));
      writeFiles(directory, { 'precious.txt': '', ...filesOf(opened.root) });
      const before = readdirSync(directory, { recursive: true });
      await assert.rejects(
        opened.project.configure('directory'),
        new RegExp(`was not deleted, because ${objection}`),
      );
      assert.deepEqual(readdirSync(directory, { recursive: true }), before);
    });
  }
});
