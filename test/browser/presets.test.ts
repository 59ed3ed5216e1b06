import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { openSample } from '../support/browser';
import { cacheIn, eventually, writeFiles } from '../support/files';
import { presetsProject } from '../support/presets';

describe('the installed extension, with presets', () => {
  it('asks for one, adds one, hides the commands of kits, and builds in colour', async () => {
    const files = presetsProject();
    const text = JSON.stringify(files['CMakePresets.json'], null, '\t');
    const { window, root, build } = await openSample({
      copyOf: null,
      files: { ...files, 'CMakePresets.json': text },
      settings: { 'terminal.integrated.gpuAcceleration': 'off' },
    });
    assert.deepEqual(await window.quickPickItems(), ['Development', 'ci', '[Add a new preset]']);
    await window.pick('Development');
    await eventually(() => assert.equal(cacheIn(build).CMAKE_BUILD_TYPE, 'Debug'));

    await window.statusBarItem('Development').click();
    await window.pick('[Add a new preset]');
    await window.pick('[Scan for Compilers]');
    await window.pick(/^Clang \d/);
    await window.answer('mine');
    await eventually(() =>
      assert.match(cacheIn(path.join(root, 'out/build/mine')).CMAKE_C_COMPILER, /clang$/),
    );
    const added = /,\n\t\t\{\n\t\t\t"name": "mine"[^]*?\n\t\t\}/;
    assert.equal(readFileSync(path.join(root, 'CMakePresets.json'), 'utf8').replace(added, ''), text);

    const offered = await window.paletteItems('CMake: Select');
    assert.deepEqual(
      ['CMake: Select Configure Preset', 'CMake: Select a Kit', 'CMake: Select Variant'].map((title) =>
        offered.includes(title),
      ),
      [true, false, false],
    );

    writeFiles(root, { 'main.c': 'int main(void) { return missing; }' });
    await window.runCommand('Tasks: Run Build Task');
    await window.pick('CMake: build');
    await window.page
      .locator('.xterm-rows span.xterm-bold', { hasText: /^error$/ })
      .first()
      .waitFor();
    await eventually(async () =>
      assert.match((await window.problems()).join('\n'), /main\.c.*\n.*'missing'/),
    );
  });
});
