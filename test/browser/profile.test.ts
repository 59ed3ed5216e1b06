import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { openSample } from '../support/browser';
import { eventually } from '../support/files';

const MARKUP = '<img><b>bold</b>';
const sleep = (seconds) => `COMMAND \${CMAKE_COMMAND} -E sleep ${seconds}`;
const touch = (file) => `COMMAND \${CMAKE_COMMAND} -E touch ${file}`;

const files = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.18)
    project(Planted C)
    add_custom_command(OUTPUT first.txt ${sleep(0.8)} ${touch('first.txt')})
    add_custom_command(OUTPUT second.txt ${sleep(0.8)} ${touch('second.txt')} DEPENDS first.txt)
    add_custom_target(chain ALL DEPENDS second.txt)
    add_library(planted STATIC a.c b.c)
    if(CMAKE_BINARY_DIR MATCHES "-configure$")
      execute_process(${sleep(1.5)} OUTPUT_VARIABLE "${MARKUP}")
    endif()`,
  'CMakePresets.json': {
    version: 3,
    configurePresets: [
      { name: 'dev', generator: 'Ninja', binaryDir: 'build', cacheVariables: { CMAKE_C_COMPILER: 'clang' } },
    ],
  },
  'slow.h': Array.from({ length: 4000 }, (_, index) => `struct s${index} { int a, b, c; };`).join('\n'),
  'quick.h': 'int quick(void);\n',
  'a.c': '#include "quick.h"\n#include "slow.h"\n',
  'b.c': '#include "slow.h"\n',
};

describe('the profile pages', () => {
  it('have the planted causes first, and lead to their lines', async () => {
    const { window, root, build } = await openSample({
      copyOf: null,
      files,
      settings: { 'cmake.configureOnOpen': false, 'cmake.revealLog': 'never' },
    });
    const { keyboard } = window.page;
    const violations = [];
    window.page.on('console', (message) => {
      if (/Content Security Policy/.test(message.text()) && /style-src|nonce-/.test(message.text()))
        violations.push(message.text());
    });
    const page = window.page.locator('iframe.webview').last().contentFrame().frameLocator('#active-frame');
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const rows = page.locator('tbody tr');
    const firstOf = async (table) => {
      await page.getByRole('tab', { name: table, exact: true }).click();
      return rows.first().locator('td').first().textContent();
    };
    const isAt = async (file, line) => {
      await window.page.getByRole('tab', { name: file, selected: true }).waitFor();
      await window.statusBarItem(`Ln ${line},`).waitFor();
      await window.runCommand('View: Close Editor');
    };

    // Without a build, the page offers a full profile, and that has the focus.
    await window.runCommand('CMake: Profile Build');
    await page.getByText(/Nothing has been built/).waitFor();
    await page.locator('button:focus', { hasText: 'Full Profile' }).waitFor();
    await keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Full build' }).waitFor();
    assert.ok(!existsSync(path.join(build, 'CMakeCache.txt')));

    assert.equal(await firstOf('Critical Path'), 'first.txt');
    assert.equal(await firstOf('Targets'), 'chain');
    assert.equal(await firstOf('Parse Times'), 'slow.h');
    assert.equal(await firstOf('Headers'), 'slow.h');
    await rows.first().click();
    await isAt('slow.h', 1);

    // The first row of the timeline is the critical path.
    const chart = page.getByRole('application');
    await chart.press('ArrowRight');
    await chart.press('ArrowRight');
    await page.locator('[aria-live]', { hasText: /^second\.txt.*on the critical path/ }).waitFor();
    await chart.press('Enter');
    await isAt('CMakeLists.txt', 4);

    await press('Save Trace');
    await window.page.getByRole('button', { name: 'OK', exact: true }).click();
    await eventually(() => assert.ok(existsSync(path.join(root, 'build-trace.json'))));
    await press('Compare');
    await window.pick('A Saved Trace…');
    await window.pick('build-trace.json');
    await page.getByText('Compared with build-trace.json.').waitFor();
    assert.match(await rows.first().innerText(), /±0 ms/);
    await press('End Comparison');
    await page.getByRole('tab', { name: 'Critical Path' }).waitFor();

    execFileSync('cmake', ['--preset', 'dev'], { cwd: root });
    execFileSync('cmake', ['--build', build, '--target', 'planted']);
    await press('Last Build');
    await page.getByRole('heading', { name: 'Last build' }).waitFor();
    assert.equal(await firstOf('Targets'), 'planted');
    await window.runCommand('View: Close Editor');

    await window.runCommand('CMake: Profile Configure');
    assert.ok((await firstOf('Calls')).endsWith(`sleep 1.5 OUTPUT_VARIABLE ${MARKUP})`));
    assert.equal(await page.locator('img, b').count(), 0);
    await keyboard.press('Control+f');
    await keyboard.type('project(planted');
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');
    await isAt('CMakeLists.txt', 2);

    // The planted call is the last long bar of the first row.
    const { width } = await page.locator('canvas').boundingBox();
    await page.locator('canvas').click({ position: { x: width * 0.9, y: 10 } });
    await isAt('CMakeLists.txt', 8);
    assert.deepEqual(violations, []);
  });
});
