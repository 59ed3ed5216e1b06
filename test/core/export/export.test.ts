import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { exportPresets } from '../../../src/core/export/preset-export';
import { kitCombinationsNamed } from '../../../src/core/project/combinations';
import { openProject } from '../../support/core';
import { bareProject } from '../../support/files';
import { layeredProject } from '../../support/layered-project';

async function exported({ project }, ...kits) {
  await project.modes.kits.refresh();
  return exportPresets(project, kitCombinationsNamed(project, { kits }));
}

describe('exported presets', () => {
  it('give plain CMake the cache that each kit and variant gave', async () => {
    const opened = openProject({
      ...layeredProject,
      settings: { ...layeredProject.settings, useCMakePresets: 'never' },
    });
    const { project, root, build, cache, host, write, selectKit, selectVariant } = opened;
    const { names, leftOut, addTo } = await exported(opened, 'GCC', 'Clang');
    const text = addTo(undefined);
    write({ 'CMakePresets.json': text });
    assert.deepEqual(
      [leftOut, text.includes(root), text.includes('"/kit/bin:$penv{PATH}"')],
      [[], false, true],
    );
    const presets = JSON.parse(text).configurePresets;
    assert.deepEqual(
      presets
        .filter(({ hidden }) => hidden)
        .map(({ name }) => name)
        .sort(),
      ['common', 'kit-clang', 'kit-gcc', 'link-shared', 'type-debug', 'type-release'],
    );
    assert.deepEqual(presets.find(({ name }) => name === 'kit-gcc').cacheVariables.WHO, {
      type: 'STRING',
      value: 'kit',
    });

    const combinations = ['GCC', 'Clang'].flatMap((kit) =>
      ['Debug', 'Release'].map((type) => [kit, `${type} + Shared`]),
    );
    for (const [index, [kit, variant]] of combinations.entries()) {
      await selectKit(kit);
      await selectVariant(variant);
      assert.equal(await project.configure('directory'), 0);
      const ours = cache();
      rmSync(build, { recursive: true });
      execFileSync('cmake', ['--preset', names[index], '-B', build], {
        cwd: root,
        env: host.environment.toRecord(),
      });
      assert.deepEqual(cache(), ours);
    }
    for (const command of [
      ['cmake', '--preset'],
      ['cmake', '--build', '--preset'],
      ['ctest', '--preset'],
    ])
      execFileSync(command[0], [...command.slice(1), names[0]], { cwd: root });
  });

  it('overwrite nothing, hold no secret, and say what is missing', async () => {
    const mine =
      '{\n\t"version": 3,\n\t"configurePresets": [\n\t\t{\n\t\t\t"name": "test-debug"\n\t\t}\n\t]\n}';
    const opened = openProject({
      files: { ...bareProject(), 'CMakePresets.json': mine, 'env.sh': 'export SDK=/sdk' },
      kit: { environmentSetupScript: 'env.sh' },
      settings: { configureArgs: ['-Wno-dev'], configureSettings: { API_TOKEN: 'hunter22' } },
    });
    const { names, leftOut, addTo } = await exported(opened, 'Test');
    const text = addTo(readFileSync(path.join(opened.root, 'CMakePresets.json'), 'utf8'));
    assert.deepEqual(
      [names[0], text.startsWith(mine.slice(0, -5)), /hunter22|SDK/.test(text)],
      ['test-debug-2', true, false],
    );
    assert.match(
      leftOut.join('\n'),
      /^The setup script of the kit "Test".*\ncmake\.configureArgs.*\nAPI_TOKEN looks like a secret.*$/,
    );
  });

  it('keep references to the environment, and write no secret in any form', async () => {
    const opened = openProject({
      files: bareProject(),
      env: { CI_TOKEN: 'tok-12345', SDK: '/opt/sdk-of-mine', PW: 'pw-of-mine' },
      kit: { environmentVariables: { PIN_SECRET: '42' } },
      settings: {
        configureSettings: {
          HEADER: 'Bearer ${env:CI_TOKEN}',
          AUTH: 'Bearer ${env:CI_TOKEN}',
          WRITTEN: 'Bearer abc.def.ghi',
          ROOT: '${env:SDK}/${env:UNSET}',
        },
        configureArgs: ['-DMIRROR=https://me:pw@mirror'],
        environment: {
          PROXY: 'https://me:pw@proxy',
          OPEN: 'https://me:${env:PW}@proxy',
          CODE: 'pin ${env:PIN_SECRET}',
        },
        buildToolArgs: ['API_KEY=hunter22', '-j${env:JOBS}'],
      },
    });
    const text = (await exported(opened, 'Test')).addTo(undefined);
    assert.doesNotMatch(text, /tok-12345|of-mine|:pw@|abc\.def|42|hunter22/);
    const { configurePresets, buildPresets } = JSON.parse(text);
    const { cacheVariables, environment } = configurePresets.find(({ name }) => name === 'common');
    assert.deepEqual(
      [
        ['HEADER', 'AUTH', 'WRITTEN', 'ROOT'].map((name) => cacheVariables[name].value),
        cacheVariables.MIRROR,
        environment,
        buildPresets[0].nativeToolOptions,
      ],
      [
        ['Bearer $env{CI_TOKEN}', 'Bearer $env{CI_TOKEN}', '$penv{WRITTEN}', '$env{SDK}/$env{UNSET}'],
        '$penv{MIRROR}',
        { PROXY: '$penv{PROXY}', OPEN: 'https://me:$penv{PW}@proxy', CODE: 'pin $penv{PIN_SECRET}' },
        ['API_KEY=$penv{API_KEY}', '-j$env{JOBS}'],
      ],
    );
  });
});
