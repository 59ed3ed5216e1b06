import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, logOf, run } from '../support/editor';
import { runToEnd } from '../support/programs';

const discoverSamples = `
  include(GoogleTest)
  target_sources(sample2_unittest PRIVATE planted.cc)
  gtest_discover_tests(sample1_unittest)
  gtest_discover_tests(sample2_unittest)`;

const plantedTests = `#include <gtest/gtest.h>
  TEST(Planted, Fails) { FAIL(); }
  TEST(Planted, Skips) { GTEST_SKIP(); }
  TEST(Planted, DISABLED_Waits) {}`;

const outcomesIn = (output) =>
  [...output.matchAll(/Test +#\d+: (\S+) [ .*]+(.+?) +[\d.]+ sec/g)].map(([, name, status]) => [
    name,
    status,
  ]);

describe("Debian's googletest", () => {
  it('is scanned for, configured, built, switched, launched, tested and broken', async function () {
    this.timeout(170_000);
    const settings = {
      automaticReconfigure: false,
      // Without -O3, which would take most of the time.
      configureSettings: {
        gtest_build_samples: true,
        BUILD_GMOCK: false,
        CMAKE_CXX_FLAGS_RELEASE: '-DNDEBUG',
      },
    };
    const { root, build, cache, append, problems } = await addFolder({
      name: 'google test',
      copyOf: '/usr/src/googletest',
      files: {
        'googletest/planted.cc': plantedTests,
        'googletest/CMakeLists.txt':
          readFileSync('/usr/src/googletest/googletest/CMakeLists.txt', 'utf8') + discoverSamples,
      },
      kit: null,
      settings,
    });
    await run('scanForKits');
    await run('editKits');
    const kits = JSON.parse(vscode.window.activeTextEditor.document.getText());
    const kitOf = (compiler) => kits.find(({ compilers }) => path.basename(compilers.CXX) === compiler).name;

    for (const [compiler, buildType] of [
      ['g++', 'Debug'],
      ['clang++', 'Release'],
    ]) {
      await run('setKitByName', kitOf(compiler));
      await run('setVariant', undefined, buildType);
      assert.equal(await run('build', undefined, 'gtest_main'), 0);
      assert.deepEqual(
        [path.basename(cache().CMAKE_CXX_COMPILER), cache().CMAKE_BUILD_TYPE],
        [compiler, buildType],
      );
    }

    const program = await run('launchTargetPath', { targetName: 'sample1_unittest' });
    assert.match(execFileSync(program, { encoding: 'utf8' }), /PASSED {2}\] 6 tests/);

    // The second sample is not built yet, so a placeholder stands for its tests.
    assert.equal(await run('refreshTests'), 0);
    const log = await logOf(() => vscode.commands.executeCommand('testing.runAll'));
    assert.deepEqual(
      outcomesIn(log).sort(),
      outcomesIn(runToEnd(cache().CMAKE_CTEST_COMMAND, [], { cwd: build }).stdout).sort(),
    );
    assert.match(log, /Tests: 10 passed, 1 failed, 2 skipped, 0 not run/);
    const again = await logOf(() => vscode.commands.executeCommand('testing.reRunFailedFromLastRun'));
    assert.deepEqual(outcomesIn(again), [['Planted.Fails', 'Failed']]);

    const source = 'googletest/samples/sample1.cc';
    const line = readFileSync(path.join(root, source), 'utf8').split('\n').length - 1;
    await append(source, 'int planted = undeclared;\n');
    assert.notEqual(await run('buildWithTarget', 'sample1_unittest'), 0);
    assert.deepEqual(
      problems(source).map(({ range, message }) => [range.start.line, message]),
      [[line, "use of undeclared identifier 'undeclared'"]],
    );
  });
});
