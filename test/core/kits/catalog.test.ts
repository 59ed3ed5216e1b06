import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { KitManager } from '../../../src/core/kits/kit-manager';
import { readKits } from '../../../src/core/kits/kits-file';
import { openWorkspace, owned, seeded } from '../../support/core';
import { eventually, writeFiles } from '../../support/files';

const PROJECT_KITS = '.vscode/cmake-kits.json';
const names = (kits) => kits.map((kit) => kit.name);

async function openCatalog(options, userFiles = {}) {
  const opened = openWorkspace(options);
  const manager = owned(new KitManager(opened.host));
  writeFiles(path.dirname(manager.userKitsFile), userFiles);
  const catalog = owned(manager.catalogFor(opened.workspace));
  await catalog.refresh();
  return { ...opened, manager, catalog };
}

describe('kits files', () => {
  for (const [options, expected] of [
    [{ platform: 'linux' }, (home) => `${home}/.local/share`],
    [{ platform: 'linux', env: { XDG_DATA_HOME: '/xdg' } }, () => '/xdg'],
    [{ platform: 'win32', env: { LocalAppData: '/local', XDG_DATA_HOME: '/xdg' } }, () => '/local'],
  ]) {
    it(`the user's lies in ${expected('~')}`, async () => {
      const { manager, host } = await openCatalog(options);
      assert.equal(manager.userKitsFile, path.join(expected(host.home), 'CMakeTools/cmake-tools-kits.json'));
    });
  }

  it("merge, and the project's kit wins a name clash", async () => {
    const { catalog } = await openCatalog(
      {
        files: {
          [PROJECT_KITS]: [{ name: 'both', description: 'project' }],
          'more.json': [{ name: 'additional' }],
        },
        settings: { additionalKits: ['${workspaceFolder}/more.json', 'absent.json'] },
      },
      {
        'cmake-tools-kits.json': [{ name: 'both' }, { name: 'user' }],
        'cmake-kits.json': [{ name: 'user' }, { name: 'older' }],
      },
    );
    assert.deepEqual(
      [names(catalog.projectKits), names(catalog.userKits)],
      [
        ['both', 'additional'],
        ['user', 'older'],
      ],
    );
    assert.equal(catalog.find('both').description, 'project');
  });

  it('are watched as they are added, changed and removed', async () => {
    const { catalog, write, root } = await openCatalog({});
    for (const expected of [['a'], ['a', 'b']]) {
      write({ [PROJECT_KITS]: expected.map((name) => ({ name })) });
      await eventually(() => assert.deepEqual(names(catalog.projectKits), expected));
    }
    rmSync(path.join(root, '.vscode'), { recursive: true });
    await eventually(() => assert.deepEqual(catalog.projectKits, []));
  });

  it('keep their last good state through a mistake', async () => {
    const { catalog, write } = await openCatalog({
      files: { [PROJECT_KITS]: [{ name: 'a', toolchainFile: 'good' }] },
    });
    for (const broken of ['[{"name": ', '[{"name": "a", "toolchainFile": 5}]']) {
      write({ [PROJECT_KITS]: broken });
      await catalog.refresh();
      assert.deepEqual([catalog.find('a').toolchainFile, catalog.problems.length], ['good', 1]);
    }
  });

  for (const [kit, expected] of [
    ['{"name": "x", "compilers": {"C": 5}}', '2:34 Kit "x": "compilers.C" must be a string.'],
    [
      '{"name": "x", "visualStudio": "id"}',
      '2:31 Kit "x": "visualStudio" needs "visualStudioArchitecture" as well.',
    ],
    [
      '{"name": "x", "visualStudioArchitecture": "x86"}',
      '2:43 Kit "x": "visualStudioArchitecture" needs "visualStudio" as well.',
    ],
    ['{"compilers": {}}', '2:1 Kit 2: "name" is missing.'],
    ['"gcc"', '2:1 Kit 2 must be an object.'],
    ['{"name": "good"}', '2:10 An earlier kit is named "good" too, and hides this one. Rename one of them.'],
  ]) {
    it(`report ${expected}`, () => {
      const { content, problems } = readKits({
        file: 'kits.json',
        text: `[{"name": "good", "unknown": 1},\n${kit}]`,
      });
      assert.deepEqual(names(content), ['good']);
      assert.deepEqual(
        problems.map(({ line, column, message }) => `${line}:${column} ${message}`),
        [expected],
      );
    });
  }

  it('turn every entry into a kit or a problem', () => {
    const entry = fc.oneof(
      fc.jsonValue(),
      fc.dictionary(fc.constantFrom('name', 'compilers', 'keep', 'cmakeSettings'), fc.jsonValue()),
    );
    fc.assert(
      fc.property(fc.array(entry), (entries) => {
        const { content, problems } = readKits({ file: 'kits.json', text: JSON.stringify(entries) });
        assert.ok(content.length + problems.length >= entries.length);
      }),
      seeded,
    );
  });
});
