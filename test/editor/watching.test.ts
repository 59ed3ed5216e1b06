// What a file watcher has to notice. These tests run no command to see a change, since commands read files anew.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { writeQuery } from '../../src/core/driver/file-api/reply-reader';
import { addFolder } from '../support/editor';
import { bareProject, eventually, writeFiles } from '../support/files';

const getApi = async () =>
  (await vscode.extensions.getExtension('cmake-workbench.cmake-workbench').activate()).getApi(5);

/** The watcher looks once more after each event, which would hide that it has missed the next. */
const secondLook = () => sleep(1000);

const remove = (folder) => rmSync(folder, { recursive: true });

/** A folder that does not exist yet, nor does its parent. */
const places = {
  'in the workspace': 'out/new',
  'under files.watcherExclude': 'unwatched/new',
  'outside the workspace': '../outside/new',
};

/** What may happen to a folder just before it is filled again. */
const fates = {
  missing: () => {},
  kept: () => {},
  'deleted for a while': async (folder) => {
    remove(folder);
    await secondLook();
  },
  'deleted and made again at once': remove,
  'kept after that': () => {},
  renamed: (folder) => renameSync(folder, `${folder}.old`),
};

/** Has `fill` write a new number after each fate of the folder, and waits for `seen` to return it. */
async function assertFollowed(folder, fill, seen) {
  for (const [number, [fate, meet]] of Object.entries(fates).entries()) {
    await secondLook();
    await meet(folder);
    await fill(number);
    await eventually(() => assert.equal(seen(), number, `The folder was ${fate}.`));
  }
}

// The line of a file's mistake tells which text was read.
const mistakeOnLine = (line) => `${'\n'.repeat(line)}oops`;
const lineOfMistake = (file) => vscode.languages.getDiagnostics(vscode.Uri.file(file))[0]?.range.start.line;

describe('changes from outside the editor', () => {
  const exclude = (value) =>
    vscode.workspace
      .getConfiguration('files')
      .update('watcherExclude', value, vscode.ConfigurationTarget.Global);
  before(() => exclude({ '**/unwatched/**': true }));
  after(() => exclude(undefined));

  for (const [place, relative] of Object.entries(places)) {
    it(`are seen in a kits file ${place}`, async () => {
      const { root } = await addFolder({
        files: bareProject(),
        settings: {
          additionalKits: [`\${workspaceFolder}/${relative}/kits.json`],
          automaticReconfigure: false,
        },
      });
      const folder = path.join(root, relative);
      await assertFollowed(
        folder,
        (number) => writeFiles(folder, { 'kits.json': mistakeOnLine(number) }),
        () => lineOfMistake(path.join(folder, 'kits.json')),
      );
    });

    it(`are seen in a build directory ${place}`, async () => {
      const { root, uri } = await addFolder({
        files: bareProject('add_custom_target(t${NUMBER})'),
        settings: { buildDirectory: `\${workspaceFolder}/${relative}`, automaticReconfigure: false },
      });
      const project = await (await getApi()).getProject(uri);
      const build = path.join(root, relative);
      await assertFollowed(
        build,
        async (number) => {
          await writeQuery(build);
          execFileSync('cmake', ['-S', root, '-B', build, `-DNUMBER=${number}`]);
        },
        () => Number(project.codeModel?.configurations[0].projects[0].targets[0].name.slice(1)),
      );
    });
  }

  for (const name of ['CMakePresets.json', 'cmake-variants.json', '.vscode/cmake-kits.json']) {
    it(`are seen in a ${name} that appears as a link`, async () => {
      const { root, write } = await addFolder({ files: bareProject(), kit: null });
      const file = path.join(root, name);
      for (const line of [0, 1]) {
        await secondLook();
        write({ '../linked.json': mistakeOnLine(line) });
        if (line === 0) symlinkSync(path.join(root, '../linked.json'), file);
        await eventually(() => assert.equal(lineOfMistake(file), line));
      }
    });
  }

  it('are seen in a CMakeLists.txt that comes and goes with its folder', async () => {
    const api = await getApi();
    const { root } = await addFolder({ settings: { sourceDirectory: 'new/src' }, kit: null });
    const announced = [];
    const subscription = api.onActiveProjectChanged((uri) => announced.push(uri?.fsPath));
    const source = path.join(root, 'new/src');
    const create = () => writeFiles(source, bareProject());
    for (const [change, expected] of [
      [create, source],
      [() => remove(path.dirname(source)), undefined],
      [create, source],
    ]) {
      await secondLook();
      announced.length = 0;
      change();
      await eventually(() => assert.deepEqual(announced, [expected]));
    }
    subscription.dispose();
  });
});
