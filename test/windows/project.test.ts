import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { compileInvocation } from '../../src/core/driver/compile-commands';
import { Project } from '../../src/core/project/project';
import { owned } from '../support/core';
import { bareProject } from '../support/files';
import { openWindowsProject } from './support';

const asVSCode = (file) => file.replace(/^\w:/, (drive) => drive.toLowerCase());

/** The same folder as VS Code names it. A terminal, like CMake, has the drive letter in upper case. */
function reopenAsVSCode({ root, workspace, caches, kitManager }) {
  const sourceDirectory = (workspace.folder.path = asVSCode(root));
  assert.notEqual(sourceDirectory, root);
  const store = { read: () => ({ version: 1, kit: 'Test' }), write: async () => {} };
  return owned(new Project({ workspace, caches, sourceDirectory }, kitManager, store));
}

describe('A project on Windows', () => {
  for (const shell of [undefined, 'cmd.exe']) {
    it(`is configured and built ${shell ? `through ${shell}` : 'without a shell'}`, async () => {
      const value = 'C:\\new dir\\R&D (é)';
      const { run, cache, build, takeLog } = openWindowsProject({
        files: bareProject('add_custom_target(stamp ALL ${CMAKE_COMMAND} -E touch built)'),
        settings: { shell, configureArgs: [`-DVALUE:STRING=${value}`] },
      });
      assert.equal(await run('build'), 0, takeLog());
      assert.deepEqual([cache().VALUE, existsSync(path.join(build, 'built'))], [value, true]);
    });
  }

  it('refuses to delete its sources, however they are spelled', async () => {
    const { project, root, settings } = openWindowsProject({ files: bareProject() });
    settings.buildDirectory = asVSCode(root.toUpperCase());
    await assert.rejects(project.configure('directory'), /because it is the source directory/);
    assert.ok(existsSync(path.join(root, 'CMakeLists.txt')));
  });
});

describe('The case of the drive letter', () => {
  const here = { HERE: '${workspaceFolder}/a' };
  const modes = {
    kits: {
      files: { 'tools.cmake': '' },
      kit: { toolchainFile: '${workspaceFolder}/tools.cmake' },
      settings: { configureSettings: here, environment: here, configureArgs: ['-DARG=-I${workspaceFolder}'] },
    },
    presets: {
      files: {
        'CMakePresets.json': {
          version: 4,
          configurePresets: [
            {
              name: 'only',
              generator: 'Ninja',
              binaryDir: 'build',
              cacheVariables: { SOURCE: '${sourceDir}', FILE: '${fileDir}' },
              environment: { SOURCE: '${sourceDir}' },
            },
          ],
        },
      },
    },
  };
  for (const [mode, options] of Object.entries(modes)) {
    it(`is no reason to configure with ${mode}, though an edit is`, async () => {
      const opened = openWindowsProject({ ...options, files: { ...bareProject(), ...options.files } });
      const select = async (project) => {
        await project.modes.refresh();
        if (mode === 'presets') await project.modes.presets.select('configure', 'only');
      };
      await select(opened.project);
      assert.equal(await opened.project.configure(), 0);
      const project = reopenAsVSCode(opened);
      await select(project);
      opened.takeLog();
      await project.configureIfStale();
      assert.match(opened.takeLog(), /is up to date/);
      opened.write(bareProject('# edited'));
      await project.configureIfStale();
      assert.match(opened.takeLog(), /because CMakeLists.txt is newer/);
    });
  }

  it('does not stop the build directory from being emptied', async () => {
    const opened = openWindowsProject({ files: bareProject() });
    await opened.project.configure();
    opened.write({ 'build/old.txt': '' });
    assert.equal(await reopenAsVSCode(opened).configure('directory'), 0);
    assert.ok(!existsSync(path.join(opened.build, 'old.txt')));
  });

  it('hides neither a problem nor a file whose saving matters', async () => {
    const opened = openWindowsProject({
      files: { ...bareProject('include(sub/part.cmake)'), 'sub/part.cmake': 'message(WARNING careful)' },
    });
    const project = reopenAsVSCode(opened);
    await project.configure();
    const part = asVSCode(path.join(opened.root, 'sub/part.cmake'));
    assert.deepEqual([...project.problems.files()].map(asVSCode), [part]);
    assert.deepEqual(
      project.snapshot.inputs.filter((file) => file.endsWith('part.cmake')),
      [part],
    );
  });

  it("does not hide a file's compile command", async () => {
    const { project, root, build, write } = openWindowsProject({ files: { ...bareProject(), 'a.c': '' } });
    const file = path.join(root, 'a.c');
    write({
      'build/compile_commands.json': [
        { directory: build, command: 'cl /Foa.obj', file: file.replaceAll('\\', '/') },
      ],
    });
    const { output } = await compileInvocation((await project.plan()).setup, asVSCode(file));
    assert.equal(output, path.join(build, 'a.obj'));
  });
});
