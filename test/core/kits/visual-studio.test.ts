import assert from 'node:assert/strict';
import { scanVisualStudios } from '../../../src/core/kits/visual-studio';
import { openProject, openWorkspace } from '../../support/core';
import { bareProject } from '../../support/files';
import { installVisualStudios } from '../../support/visual-studio';

async function environmentOf(kit) {
  const { project } = openProject({
    platform: 'win32',
    env: installVisualStudios(),
    files: bareProject(),
    kit,
  });
  return (await project.plan()).setup.configure.environment.variables;
}

describe('Visual Studio', () => {
  const scan = (env) => scanVisualStudios(openWorkspace({ platform: 'win32', env }).host);

  it('gives a kit for each installed architecture, Build Tools and previews included', async () => {
    const kits = await scan(installVisualStudios());
    assert.deepEqual(
      kits.map(
        ({ name, preferredGenerator: g }) =>
          `${name.replace('Visual Studio ', '')}: ${g.name}, ${g.platform}, ${g.toolset}`,
      ),
      [
        'Community 2022 Preview - x86: Visual Studio 17 2022, win32, host=x86',
        'Community 2022 Release - x86: Visual Studio 17 2022, win32, host=x86',
        'Community 2022 Release - amd64: Visual Studio 17 2022, x64, host=x64',
        'Community 2022 Release - x86_amd64: Visual Studio 17 2022, x64, host=x86',
        'Community 2022 Release - x86_arm: Visual Studio 17 2022, arm, host=x86',
        'Community 2022 Release - x86_arm64: Visual Studio 17 2022, arm64, host=x86',
        'Community 2022 Release - amd64_x86: Visual Studio 17 2022, win32, host=x64',
        'Community 2022 Release - amd64_arm: Visual Studio 17 2022, arm, host=x64',
        'Community 2022 Release - amd64_arm64: Visual Studio 17 2022, arm64, host=x64',
        'Build Tools 2019 Release - amd64: Visual Studio 16 2019, x64, host=x64',
      ],
    );
    for (const kit of kits)
      assert.equal(
        (await environmentOf({ ...kit, name: 'Test' })).get('VCVARS_ARGS'),
        kit.name.split(' - ')[1],
      );
  });

  it('is found through a vswhere on PATH, and is no error without one', async () => {
    const installer = `${installVisualStudios()['ProgramFiles(x86)']}/Microsoft Visual Studio/Installer`;
    assert.equal((await scan({ PATH: installer })).length, 10);
    assert.deepEqual(await scan({}), []);
  });

  it('may be named by its display name, and sets CC and CXX', async () => {
    const kit = {
      visualStudio: 'Visual Studio Build Tools 2019',
      visualStudioArchitecture: 'amd64',
      visualStudioArguments: ['-vcvars_ver=14.2'],
    };
    const environment = await environmentOf(kit);
    assert.match(environment.get('vcvars_script'), /tools19.*vcvarsall\.bat$/);
    assert.deepEqual(
      ['VCVARS_ARGS', 'CC', 'CXX', 'ELECTRON_RUN_AS_NODE'].map((name) => environment.get(name)),
      ['amd64 -vcvars_ver=14.2', 'cl.exe', 'cl.exe', undefined],
    );
  });

  it('leaves CC alone for a kit that names compilers', async () => {
    const environment = await environmentOf({
      visualStudio: 'community22',
      visualStudioArchitecture: 'x64',
      compilers: { C: 'clang-cl' },
    });
    assert.deepEqual([environment.get('VCVARS_ARGS'), environment.get('CC')], ['amd64', undefined]);
  });

  it('lists what is installed when the named one is not', () =>
    assert.rejects(
      environmentOf({ visualStudio: 'gone', visualStudioArchitecture: 'x86' }),
      /"gone", which was not found.*\(community22\)/,
    ));
});
