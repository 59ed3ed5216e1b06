import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { openSample } from '../support/browser';
import { bareProject, cacheIn, eventually } from '../support/files';

const MARKUP = '<img><b>bold</b>';

const files = {
  ...bareProject(`
    option(WITH_TESTS "Build the tests" OFF)
    set(MODULES "core;net" CACHE STRING "The modules to build")
    set(LOG_LEVEL custom CACHE STRING "How much to log")
    set_property(CACHE LOG_LEVEL PROPERTY STRINGS quiet verbose)
    set(DATA_DIR "" CACHE PATH "Where the data is")
    set("A:b" one CACHE STRING "A name that needs quotes")
    set("${MARKUP}" "${MARKUP}" CACHE STRING "${MARKUP}")
    foreach(index RANGE 1000 5999)
      set(X_\${index} \${index} CACHE STRING "One of many")
      mark_as_advanced(X_\${index})
    endforeach()
    add_custom_target(stamp ALL \${CMAKE_COMMAND} -E touch built-\${LOG_LEVEL})`),
  'CMakePresets.json': {
    version: 3,
    configurePresets: [{ name: 'dev', binaryDir: 'build', cacheVariables: { FROM_PRESET: 'yes' } }],
  },
  'data/readme.txt': '',
};

describe('the cache editor', () => {
  it('edits the real cache, keeps unsaved edits, and shows names as text', async () => {
    const { window, root, build } = await openSample({
      copyOf: null,
      files,
      settings: { 'cmake.configureOnOpen': false },
    });
    const { keyboard } = window.page;
    const editor = window.page.frameLocator('iframe.webview').frameLocator('#active-frame');
    const control = (role, name) => editor.getByRole(role, { name, exact: true });
    const press = (name) => control('button', name).click();
    const row = (name) => editor.getByRole('listitem').filter({ hasText: name });
    const focused = (name) =>
      editor.getByLabel(name, { exact: true }).and(editor.locator(':focus')).waitFor();
    const status = (pattern) => editor.getByRole('status').filter({ hasText: pattern }).waitFor();

    // There is no cache yet, so the command configures.
    await window.runCommand('CMake: Edit CMake Cache (UI)');
    await row('FROM_PRESET')
      .getByText(/set by .*preset/)
      .waitFor();
    await focused('Search');
    assert.equal(await control('textbox', MARKUP).inputValue(), MARKUP);
    assert.equal(await editor.locator('img, b').count(), 0);

    await row('DATA_DIR').getByText('Where the data is').click();
    await editor.locator('footer').getByText('DATA_DIR (PATH)').waitFor();

    // Each kind of value.
    await control('textbox', 'A:b').fill('two');
    await press('Browse for DATA_DIR');
    await window.pick('data');
    await eventually(async () => assert.deepEqual(await window.quickPickItems(), ['..']));
    await window.page.getByRole('button', { name: 'Select', exact: true }).click();
    await row('DATA_DIR').getByText('changed').waitFor();
    const level = control('combobox', 'LOG_LEVEL');
    assert.deepEqual(await level.locator('option').allTextContents(), ['quiet', 'verbose', 'custom']);
    await level.selectOption('verbose');
    await press('Edit MODULES as a list');
    await press('Add Item');
    await keyboard.type('gui');
    await press('Move item 3 up');
    await press('Remove item 1');
    await keyboard.press('Enter');
    await focused('Edit MODULES as a list');
    await keyboard.press('ArrowDown');
    await keyboard.press('Space');
    await press('Add Entry');
    await keyboard.type('MODULES\n');
    await editor.getByRole('alert').getByText('already in the cache').waitFor();
    await keyboard.type('_EXTRA\nmine');
    await status(/6 unsaved edits/);

    // Neither a configure from outside nor hiding the tab disturbs the edits.
    execFileSync('cmake', ['-DMADE_OUTSIDE=1', '-DLOG_LEVEL=quiet', build], { stdio: 'ignore' });
    await row('MADE_OUTSIDE').waitFor();
    await keyboard.type(' too');
    await window.runCommand('CMake: Edit CMake Cache');
    await window.page.getByRole('tab', { name: /CMakeCache\.txt/, selected: true }).waitFor();
    await window.runCommand('CMake: Edit CMake Cache (UI)');
    await focused('MODULES_EXTRA');
    await press('Remove MADE_OUTSIDE');
    await focused('Revert MADE_OUTSIDE');
    await status(/7 unsaved edits/);

    await press('Build');
    await eventually(() => assert.ok(existsSync(path.join(build, 'built-verbose'))));
    await status(/hidden$/);
    const { WITH_TESTS, MODULES, MODULES_EXTRA, LOG_LEVEL, DATA_DIR, MADE_OUTSIDE } = cacheIn(build);
    assert.deepEqual(
      [WITH_TESTS, MODULES, MODULES_EXTRA, LOG_LEVEL, DATA_DIR, MADE_OUTSIDE],
      ['ON', 'gui;net', 'mine too', 'verbose', path.join(root, 'data'), undefined],
    );
    assert.match(readFileSync(path.join(build, 'CMakeCache.txt'), 'utf8'), /^"A:b":STRING=two$/m);

    // Of 5,000 rows only those in view exist, and the keyboard reaches the others.
    await control('checkbox', 'Advanced').check();
    await editor.getByRole('main').evaluate((list) => (list.scrollTop = list.scrollHeight));
    await row('X_5999').waitFor();
    assert.ok((await editor.getByRole('listitem').count()) < 60);
    await keyboard.press('Control+f');
    await keyboard.type('many x_4321');
    await status(/^1 entry/);
    await keyboard.press('ArrowDown');
    await keyboard.press('End');
    await keyboard.type('0');
    await keyboard.press('Control+Enter');
    await eventually(() => assert.equal(cacheIn(build).X_4321, '43210'));
  });
});
