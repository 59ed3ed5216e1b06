import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import path from 'node:path';
import { Check } from '../../../src/core/checkers/check';
import { KnownTests } from '../../../src/core/testing/known-tests';
import { TestRun } from '../../../src/core/testing/test-run';
import { inFolder } from '../../support/command';
import { openProject, pathWith } from '../../support/core';
import { faultyProject, lineOf } from '../../support/faulty-project';

const placeOf = ({ file, line }) => `${path.basename(file)}:${line}`;
const at = (mark) => `the app.c:${lineOf(mark)}`;

async function check(project, checker, ...names) {
  const results = {};
  const listener = { enqueued() {}, started() {}, ended: (test, result) => (results[test.name] = result) };
  const run = new TestRun(new KnownTests(project), listener).under(new Check(project, checker));
  return { exitCode: await run.run((test) => names.includes(test.name)), results };
}

describe('a run with a checker', () => {
  it('fails tests that CTest lets pass, with Clang in Release, over another sanitizer of the project', async () => {
    const { project, selectVariant, build } = openProject({
      kit: { compilers: { C: 'clang' } },
      settings: { ctestArgs: ['-j4'] },
      files: {
        ...faultyProject(`add_library(options INTERFACE)
target_compile_options(options INTERFACE -fsanitize=thread)
target_link_libraries(options INTERFACE -fsanitize=thread)
target_link_libraries(app options)
set_tests_properties(freed PROPERTIES WILL_FAIL ON ENVIRONMENT ASAN_OPTIONS=log_path=/dev/null)
set_tests_properties(leak PROPERTIES ENVIRONMENT "LSAN_OPTIONS=suppressions='\${CMAKE_SOURCE_DIR}/known'")
add_test(NAME script COMMAND sh -c [["$0" leak 2>/dev/null; true]] $<TARGET_FILE:app>)
add_test(NAME prebuilt COMMAND true)`),
        known: 'leak:main\n',
      },
    });
    await selectVariant('Release');
    const { exitCode, results } = await check(
      project,
      'address',
      'none',
      'freed',
      'leak',
      'script',
      'prebuilt',
    );

    assert.notEqual(exitCode, 0);
    assert.deepEqual(
      Object.fromEntries(Object.entries(results).map(([name, { outcome }]) => [name, outcome])),
      {
        none: 'passed',
        freed: 'failed',
        leak: 'passed',
        script: 'failed',
        prebuilt: 'skipped',
      },
    );
    const [freed] = results.freed.failures;
    assert.deepEqual(
      [freed.location, ...freed.related].map(placeOf).filter((_, index) => index !== 2),
      [at('freed'), 'helper.c:2', at('allocation')],
    );
    assert.deepEqual(project.problems.all().map(placeOf), [at('freed'), at('leak')]);
    assert.ok(!existsSync(build));

    project.problems.clearBuild();
    assert.equal(project.problems.all().length, 2);
    assert.equal((await check(project, 'address', 'none')).exitCode, 0);
    assert.deepEqual(project.problems.all(), []);
  });

  it("reads Valgrind's reports about a program of Clang", async () => {
    const { project } = openProject({ kit: { compilers: { C: 'clang' } }, files: faultyProject() });
    const { exitCode, results } = await check(project, 'valgrind', 'freed');
    assert.equal(exitCode, 1);
    const [{ message, location, related }] = results.freed.failures;
    assert.deepEqual(
      [message, placeOf(location), placeOf(related[0]), placeOf(related.at(-1))],
      ['Valgrind: Invalid read of size 1', at('freed'), 'helper.c:2', at('allocation')],
    );
  });

  it('names a missing tool, and a missing runtime', async () => {
    const { project, root, write } = openProject({
      env: { PATH: pathWith('cmake', 'ctest', 'ninja', 'cc', 'as', 'ld') },
      files: faultyProject(),
      settings: { configureSettings: { CMAKE_C_COMPILER: '${workspaceFolder}/bare-cc' } },
    });
    write({ 'bare-cc': '#!/bin/sh\ncase "$*" in *-fsanitize=thread*) exit 1; esac\nexec cc "$@"\n' });
    chmodSync(path.join(root, 'bare-cc'), 0o755);
    await assert.rejects(check(project, 'valgrind', 'none'), /Install the package valgrind/);
    await assert.rejects(check(project, 'thread', 'none'), /runtime is probably missing: install .*libtsan/);
  });
});

describe('the command line', () => {
  it('has the reports of test --with and run --with among its problems', async () => {
    const { run, env } = inFolder(faultyProject('add_test(NAME prebuilt COMMAND true)'));
    const { code, stdout } = await run('test', '--with', 'undefined', '--json');
    const { problems, notChecked } = JSON.parse(stdout);
    assert.deepEqual([code, problems.map(placeOf), notChecked], [1, [at('overflow')], ['prebuilt']]);

    const ran = await run('run', '--with', 'undefined', '--json', '--', 'overflow');
    assert.deepEqual([ran.code, JSON.parse(ran.stdout).problems.map(placeOf)], [1, [at('overflow')]]);
    assert.equal((await run('run', '--with', 'undefined', '--', 'none')).code, 0);
    env.UBSAN_OPTIONS = 'suppressions=missing';
    assert.equal((await run('run', '--with', 'undefined', '--', 'overflow')).code, 1);
    assert.equal((await run('test', '--with', 'memory')).code, 2);
  });

  it('runs a program with its input, arguments and exit code', async () => {
    const { run, start } = inFolder({
      'CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.15)\nproject(p C)\nadd_executable(a a.c)\nadd_executable(b a.c)',
      'a.c': `#include <stdio.h>
        #include <stdlib.h>
        int main(int argc, char **argv) {
          if (argc == 2) abort();
          printf("%s|%s|%s|%c", argv[1], argv[2], getenv("OPTION"), getchar());
          return 7;
        }`,
      '.vscode/settings.json': {
        'cmake.launchOptions': { a: { args: ['one'], environment: { OPTION: 'set' } } },
      },
    });
    const unnamed = await run('run');
    assert.equal(unnamed.code, 2);
    assert.match(unnamed.stderr, /The programs are: a, b\./);

    const { child, result } = start('run', '--target', 'a', '--', '--json', '${x} $y');
    child.stdin.end('z');
    const { code, stdout } = await result;
    assert.deepEqual([code, stdout], [7, '--json|${x} $y|set|z']);
    assert.equal((await run('run', '--target', 'a')).code, 134);
  });
});
