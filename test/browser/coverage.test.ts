import assert from 'node:assert/strict';
import { openSample } from '../support/browser';
import { eventually } from '../support/files';

const files = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
    project(Covered C)
    enable_testing()
    add_executable(sign sign.c)
    add_executable(idle idle.c)
    add_test(NAME sign COMMAND sign)`,
  'CMakePresets.json': { version: 3, configurePresets: [{ name: 'dev', binaryDir: 'build' }] },
  'sign.c': 'int main(int argc, char** argv) {\n  if (argc > 1)\n    return 1;\n  return 0;\n}\n',
  'idle.c': 'int main(void) {\n  return 0;\n}\n',
};

describe('the coverage view', () => {
  it('shows a project that knows nothing of coverage', async () => {
    const { window } = await openSample({ copyOf: null, files });
    const row = (name) => window.page.getByRole('treeitem', { name }).first();
    await window.runCommand('CMake: Reveal Test Explorer');
    await row(/^hello world/).waitFor();
    await window.runCommand('Test: Run All Tests with Coverage');
    // VS Code counts three of four lines, one of two branches and the one function.
    await eventually(async () => assert.match(await row(/^sign\.c /).innerText(), /71\.43%/));
    assert.match(await row(/^idle\.c /).innerText(), /\b0\.00%/);
  });
});
