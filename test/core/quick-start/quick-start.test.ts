import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { createProject } from '../../../src/core/quick-start/create-project';
import { createAll } from '../../../src/core/quick-start/new-files';
import { checkOptions, complaintAboutName, suggestName } from '../../../src/core/quick-start/project-options';
import { scratch } from '../../support/core';

const build = 'out/build/debug';
const library = { name: 'demo', language: 'C', kind: 'library', ctest: true, presets: true };
const contentsOf = (root) => readdirSync(root, { recursive: true }).sort();

async function run(cwd, command, ...args) {
  const env = { ...process.env, CMAKE_GENERATOR: 'Ninja' };
  const { stdout, stderr } = await promisify(execFile)(command, args, { cwd, env });
  assert.equal(stderr, '');
  return stdout;
}

/** Keeps the build directory, so that CMake examines the compiler only once. */
function removeProject(root) {
  const results = ['CTestTestfile.cmake', 'CPackConfig.cmake'].map((name) => `${build}/${name}`);
  for (const name of [...readdirSync(root).filter((name) => name !== 'out'), ...results])
    rmSync(path.join(root, name), { recursive: true, force: true });
}

async function assertWorks(root, { name, kind, ctest, cpack, presets }) {
  const step = (command, presetArgs, cwd, plainArgs) =>
    presets
      ? run(root, command, ...presetArgs, '--preset', 'debug')
      : run(path.join(root, cwd), command, ...plainArgs);
  await step('cmake', [], '.', ['-B', build, '-DCMAKE_BUILD_TYPE=Debug']);
  await step('cmake', ['--build'], '.', ['--build', build]);
  if (kind === 'program')
    assert.equal(await run(root, path.join(root, build, name)), `Hello from ${name}!\n`);
  if (ctest) assert.match(await step('ctest', [], build, []), /0 tests failed out of 1/);
  if (!cpack) return;
  const [, archive] = /package: (.*) generated/.exec(await step('cpack', [], build, []));
  const packed = await run(root, 'cmake', '-E', 'tar', 'tf', archive);
  for (const file of kind === 'program' ? [`bin/${name}`] : [`lib${name}.a`, `include/${name}/${name}.h`])
    assert.ok(packed.includes(file), packed);
}

describe('Quick Start', () => {
  for (const kind of ['program', 'library']) {
    it(`creates a ${kind} that configures, builds, tests and packages, with any options`, async () => {
      const inLanguage = async (language) => {
        const root = scratch();
        for (let extras = 0; extras < 8; extras++) {
          const [ctest, cpack, presets] = [1, 2, 4].map((bit) => (extras & bit) > 0);
          const options = { name: 'my-demo', language, kind, ctest, cpack, presets };
          removeProject(root);
          await createProject(root, options);
          await assertWorks(root, options);
        }
      };
      await Promise.all(['C', 'C++'].map(inLanguage));
    });
  }

  it('uses an existing main.cpp as it is', async () => {
    const root = scratch({ 'main.cpp': 'int main() {} // mine' });
    const main = await createProject(root, { name: 'demo', language: 'C++', kind: 'program' });
    assert.equal(readFileSync(main, 'utf8'), 'int main() {} // mine');
    assert.deepEqual(contentsOf(root), ['CMakeLists.txt', 'main.cpp']);
  });

  it('names all that is in the way, and creates nothing', async () => {
    const root = scratch({ include: 'a file', 'src/demo.c': 'mine' });
    symlinkSync('nowhere', path.join(root, 'CMakePresets.json'));
    const before = contentsOf(root);
    await assert.rejects(
      createProject(root, library),
      /already has include, src\/demo\.c, CMakePresets\.json\. Move them/,
    );
    assert.deepEqual(contentsOf(root), before);
  });

  it('takes back what it has written when a later file fails', async () => {
    const root = scratch({ 'src/mine.c': '' });
    const files = ['src/a.c', 'include/a/a.h', 'x'.repeat(300)].map((name) => ({ path: name, text: '' }));
    await assert.rejects(createAll(root, files), /left nothing behind/);
    assert.deepEqual(contentsOf(root), ['src', 'src/mine.c']);
  });

  it('refuses names that would not build', () => {
    for (const name of [
      '',
      '1st',
      'a b',
      '../a',
      'a)',
      '${a}',
      'a'.repeat(65),
      'all',
      'Test',
      'ALL_BUILD',
      'LIBRARY',
      'debug',
      'nul',
    ])
      assert.ok(complaintAboutName(name), name);
    for (const name of ['a', 'my-app_2', 'library', 'tests'])
      assert.equal(complaintAboutName(name), undefined);
  });

  it("suggests a valid name from the folder's", () => {
    const folders = ['hello world', '01 Café 2', 'test', '日本'];
    assert.deepEqual(folders.map(suggestName), ['hello_world', 'Cafe_2', 'hello', 'hello']);
  });

  it('says what is wrong with options', () => {
    assert.throws(
      () => checkOptions({ name: 'a', language: 'Rust' }),
      /"language" must be one of "C", "C\+\+".*"kind" is missing/,
    );
    assert.throws(() => checkOptions({ ...library, name: 'install' }), /CMake reserves the name "install"/);
    assert.throws(() => checkOptions('demo'), /must be an object/);
  });
});
