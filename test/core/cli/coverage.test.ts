import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { inFolder } from '../../support/command';
import { writeFiles } from '../../support/files';

const files = {
  'CMakePresets.json': { version: 3, configurePresets: [{ name: 'dev', binaryDir: 'build' }] },
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
    project(Covered C)
    enable_testing()
    add_executable(sign sign.c)
    add_test(NAME sign COMMAND sign)`,
  'sign.c': 'int main(int argc, char** argv) {\n  if (argc > 1)\n    return 7;\n  return 0;\n}\n',
};

describe('--with coverage', () => {
  it('gives an lcov file and a table, for tests and for one program, unless the settings name a file', async () => {
    const { root, run, json } = inFolder(files);
    const { coverageFile, succeeded } = await json('test', '--with', 'coverage');
    assert.ok(succeeded);
    assert.match(readFileSync(coverageFile, 'utf8'), /SF:.*sign\.c\n[^]*DA:3,0\nDA:4,1\n/);

    const { code, stderr } = await run('run', '--with', 'coverage', '--', 'now');
    assert.equal(code, 7);
    assert.match(stderr, /^sign\.c +75% \(3\/4\) +100% \(1\/1\) +50% \(1\/2\)$/m);
    assert.match(readFileSync(coverageFile, 'utf8'), /DA:3,1\nDA:4,0\n/);

    writeFiles(root, {
      '.vscode/settings.json': { 'cmake.coverageInfoFiles': ['own.info'] },
      'own.info': 'SF:sign.c\nDA:2,9\nend_of_record\n',
    });
    assert.equal((await json('test', '--with', 'coverage')).coverageFile, path.join(root, 'own.info'));
  });
});
