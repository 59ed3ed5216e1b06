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
});
