import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { addFolder, run } from '../support/editor';

describe("Debian's googletest", () => {
  it('is scanned for, configured, built, switched, broken and launched', async function () {
    this.timeout(170_000);
    const settings = {
      automaticReconfigure: false,
      configureSettings: { gtest_build_samples: true, BUILD_GMOCK: false },
    };
    const { root, cache, append, problems } = await addFolder({
      name: 'google test',
      copyOf: '/usr/src/googletest',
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
