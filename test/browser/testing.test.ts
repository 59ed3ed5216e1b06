import assert from 'node:assert/strict';
import { openSample } from '../support/browser';
import { eventually } from '../support/files';

const files = {
  'CMakePresets.json': { version: 3, configurePresets: [{ name: 'dev', binaryDir: 'build' }] },
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.22)
project(Sums C)
enable_testing()
add_executable(sums sums.c)
add_test(NAME sums.right COMMAND sums)
add_test(NAME sums.wrong COMMAND sums wrong)
add_test(NAME later COMMAND sums)
set_tests_properties(later PROPERTIES DISABLED ON)
add_test(NAME lost COMMAND absent)
`,
  'sums.c': `#include <stdio.h>
int main(int argc, char **argv) {
  if (argc == 1) return 0;
  return printf("%s:%d: error: 2 + 2 is not 5\\n", __FILE__, __LINE__);
}
`,
  'sums.info': 'SF:sums.c\nDA:2,2\nDA:3,2\nDA:4,1\nDA:5,0\nend_of_record\n',
};

describe('the Testing view', () => {
  it('runs tests, shows a failure at its line, and shows coverage', async () => {
    const settings = { 'cmake.ctest.testSuiteDelimiter': '.', 'cmake.coverageInfoFiles': ['sums.info'] };
    const { window } = await openSample({ copyOf: null, files, settings });
    const { page } = window;
    const row = (name) => page.getByRole('treeitem', { name }).first();
    // In a window's first editor, VS Code may not show the failures of a run that has already ended.
    await window.openFile('sums.c');
    await window.runCommand('CMake: Reveal Test Explorer');
    await row(/^hello world/).hover();
    await row(/^hello world/)
      .getByRole('button', { name: 'Run Test', exact: true })
      .click();
    await row(/^hello world \(Errored\)/).click();
    await row(/^lost \(Errored\)/).waitFor();
    await row(/^later \(Skipped\)/).waitFor();
    await row(/^sums \(Failed\)/).waitFor();

    await page
      .locator('.monaco-editor')
      .getByText(/2\s\+\s2\sis\snot\s5$/)
      .first()
      .waitFor();

    await window.runCommand('Test: Run All Tests with Coverage');
    await eventually(async () => assert.match(await row(/^sums\.c /).innerText(), /75/));
  });
});
