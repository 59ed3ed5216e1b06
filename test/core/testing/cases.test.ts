import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { Check } from '../../../src/core/checkers/check';
import { Project } from '../../../src/core/project/project';
import { KnownTests } from '../../../src/core/testing/known-tests';
import { TestRun } from '../../../src/core/testing/test-run';
import { scratchFolder } from '../../host/cleanup';
import { currentCMake, repoRoot } from '../../host/tools';
import { openProject, owned } from '../../support/core';
import { writeFiles } from '../../support/files';

const ODD_NAME = 'fails, [with] "quotes" \\ <&>';
const LONG_NAME = 'has a name that goes on for so long that the output has to wrap it onto another line';

/** Each leaves a trace if it runs, and has GoogleTest in it. */
const ownMain = (body) => `#include <stdio.h>
  namespace testing { void InitGoogleTest(int *, char **); void InitGoogleTest(); }
  #define RUN_ALL_TESTS() 0
  ${body}`;

// The frameworks take long to compile, so all tests share one build.
let root;

/** `more` is CMake code that adds tests. */
async function openCases(more = '', { files = {}, settings = {} } = {}) {
  writeFiles(root, { 'more.cmake': more, ...files });
  const opened = openProject({ settings: { buildDirectory: path.join(root, 'build'), ...settings } });
  const { workspace, caches, kitManager } = opened;
  const store = { read: () => ({ version: 1, kit: 'Test' }), write: async () => {} };
  const project = owned(new Project({ workspace, caches, sourceDirectory: root }, kitManager, store));
  const known = new KnownTests(project);
  const list = async () => {
    await known.refresh();
    await known.refreshCases(project.lifetime);
  };
  assert.equal(await project.build(), 0, opened.takeLog());
  await list();

  const testNamed = (name) => known.tests.find((test) => test.name === name);
  const casesOf = (name) => known.cases.of(testNamed(name));
  /** Runs a test, or the cases of it that `isChosen` picks. Each result is "name: outcome at lines". */
  const run = async (name, isChosen, start = (testRun, choice) => testRun.run(choice)) => {
    const results = [];
    const ended = (test, { outcome, failures = [], cases = [] }) => {
      const lines = failures.flatMap(({ location }) => location?.line ?? []);
      results.push(`${test.name}: ${outcome}${lines.length > 0 ? ` at ${lines}` : ''}`);
      for (const ending of cases) ended(...ending);
    };
    const listener = { showsCases: true, enqueued() {}, started() {}, ended };
    await start(new TestRun(known, listener), (test) => test.name === name && (isChosen ?? true));
    return results;
  };
  const runCases = (name, ...names) => run(name, (one) => names.includes(one.name));
  const lineOf = (name) => known.cases.programOf(testNamed(name))?.location?.line;
  return { ...opened, project, known, list, casesOf, lineOf, run, runCases };
}

const crashing = ['google', 'catch', 'doc']
  .map((name) => `add_test(NAME ${name}.crash COMMAND ${name})`)
  .concat('set_tests_properties(google.crash catch.crash doc.crash PROPERTIES ENVIRONMENT CRASH=1)')
  .join('\n');

describe('the cases of a test program', () => {
  before(() => {
    root = path.join(scratchFolder().path, 'my cäses');
    cpSync(path.join(repoRoot, 'test/fixtures/cases'), root, { recursive: true });
  });

  it('are listed at their lines, and each gets a result when its test runs', async function () {
    this.timeout(180_000);
    const { casesOf, run } = await openCases();
    const placesOf = (name) =>
      casesOf(name).map(({ location }) => `${path.relative(root, location.file)}:${location.line}`);
    const at = (file, ...lines) => lines.map((line) => `${file}:${line}`);
    assert.deepEqual(placesOf('google'), at('google.cpp', 3, 7, 10, 11, 12, 13, 14, 19, 19, 22, 22));
    assert.deepEqual(placesOf('catch'), at('catch.cpp', 3, 7, 10, 11, 12, 13, 14, 16, 17, 18, 18));
    assert.deepEqual(placesOf('doc'), at('doc.cpp', 3, 7, 10, 11, 12, 13, 14, 15, 16, 17, 18, 18));

    assert.deepEqual(await run('google'), [
      'google: failed at 8,19,22',
      'Sum.Passes: passed',
      'Sum.Fails: failed at 8',
      'Sum.Skips: skipped',
      'Sum.DISABLED_Waits: skipped',
      'Outside.Reads: passed',
      'Outside.Crashes: passed',
      'Outside.Hangs: passed',
      'Typed/0.IsWide: passed',
      'Typed/1.IsWide: failed at 19',
      'Small/Number.IsOdd/0: passed',
      'Small/Number.IsOdd/1: failed at 22',
    ]);
    assert.deepEqual(await run('catch'), [
      'catch: failed',
      'passes: passed',
      `${ODD_NAME}: failed at 8`,
      'star*: passed',
      'star* and more: failed at 11',
      '-~é: passed',
      'may fail: passed',
      'should fail: failed',
      `${LONG_NAME}: failed at 16`,
      'crashes: passed',
      'is wide - int: passed',
      'is wide - char: failed at 18',
    ]);
    assert.deepEqual(await run('doc'), [
      'doc: failed',
      'passes: passed',
      `${ODD_NAME}: failed at 8`,
      'star*: passed',
      'stars: failed at 11',
      'passes: failed at 12',
      'may fail: passed',
      'should fail: failed',
      'is skipped: skipped',
      '  Scenario: throws: failed at 16',
      'crashes: passed',
      'is wide<int>: passed',
      'is wide<char>: failed at 18',
    ]);
  });

  it('run alone or a few at a time, whatever their names, with the results that they have in the whole', async () => {
    const { casesOf, run } = await openCases();
    for (const name of ['google', 'catch', 'doc']) {
      const whole = (await run(name)).slice(1);
      const ids = casesOf(name).map(({ id }) => id);
      for (const indexes of [[1], [2], [4], [0, 3, 7]]) {
        const results = await run(name, ({ id }) => indexes.includes(ids.indexOf(id)));
        assert.deepEqual(results.sort(), indexes.map((index) => whole[index]).sort());
      }
    }
  });

  it('fail where the program crashes, and do not pass after that', async () => {
    const { run, runCases } = await openCases(crashing);
    for (const [name, crashes] of [
      ['google', 'Outside.Crashes'],
      ['catch', 'crashes'],
      ['doc', 'crashes'],
    ]) {
      const [before, results] = [await run(name), await run(`${name}.crash`)];
      const index = results.findIndex((result) => result.startsWith(`${crashes}: failed`));
      assert.deepEqual(results.slice(1, index), before.slice(1, index));
      assert.ok(results.slice(index + 1).every((result) => result.endsWith(': skipped')));
      assert.deepEqual(await runCases(`${name}.crash`, crashes), [results[index]]);
    }
  });

  it("keep to their test's filter, and leave its verdict and its reports to it", async () => {
    const { casesOf, run, runCases } = await openCases(`
      add_test(NAME some COMMAND google --gtest_filter=Sum.*-*Skips:*Waits --gtest_brief=1 --gtest_output=xml:some.xml)
      set_tests_properties(some PROPERTIES WILL_FAIL ON)
      add_test(NAME quick COMMAND catch -r junit --out quick.xml [quick])
      add_test(NAME stars COMMAND doc -tc=star* -tce=nothing)
      add_test(NAME help COMMAND doc --help)`);
    assert.ok(!['some.xml', 'quick.xml'].some((name) => existsSync(path.join(root, 'build', name))));
    assert.deepEqual(await run('some'), ['some: passed', 'Sum.Passes: passed', 'Sum.Fails: failed at 8']);
    assert.deepEqual(await runCases('some', 'Sum.Passes'), ['Sum.Passes: passed']);
    assert.deepEqual(await run('quick'), ['quick: passed', 'passes: passed', '-~é: passed']);
    assert.deepEqual(await runCases('stars', 'star*'), ['star*: passed']);
    assert.deepEqual([casesOf('stars').length, casesOf('help').length], [2, 0]);
  });

  for (const ctestPath of ['ctest', path.join(path.dirname(currentCMake), 'ctest')]) {
    it(`run with their test's environment, directory, fixtures and timeout, in ${path.isAbsolute(ctestPath) ? 'the current' : 'an old'} CTest`, async () => {
      const { runCases } = await openCases(
        `add_test(NAME prepare COMMAND sh -c "touch 'data/in put'; true")
        add_test(NAME tidy COMMAND rm "data/in put")
        add_test(NAME outside COMMAND google WORKING_DIRECTORY data)
        file(MAKE_DIRECTORY \${CMAKE_BINARY_DIR}/data)
        set_tests_properties(prepare PROPERTIES FIXTURES_SETUP input)
        set_tests_properties(tidy PROPERTIES FIXTURES_CLEANUP input)
        set_tests_properties(outside PROPERTIES FIXTURES_REQUIRED input ENVIRONMENT "INPUT=in put;HANG=1" TIMEOUT 1)`,
        { settings: { ctestPath } },
      );
      const around = (result) => ['prepare: passed', result, 'tidy: passed'];
      assert.deepEqual(await runCases('outside', 'Outside.Reads'), around('Outside.Reads: passed'));
      assert.deepEqual(await runCases('outside', 'Outside.Hangs'), around('Outside.Hangs: failed'));
    });
  }

  it('run under a checker, whose report fails the case that it is about', async () => {
    const { project, run } = await openCases(crashing);
    const isChosen = ({ name }) => /Passes|Crashes/.test(name);
    const check = (testRun, choice) => testRun.under(new Check(project, 'address')).run(choice);
    assert.deepEqual(await run('google.crash', isChosen, check), [
      'Sum.Passes: passed',
      'Outside.Crashes: failed at 13',
    ]);
  });

  it('are debugged one by one', async () => {
    const { run } = await openCases();
    const launches = [];
    const debugOne = async ({ name, args }) => (launches.push([name, ...args]), launches.length - 1);
    const isChosen = ({ name }) => /Passes|Fails|Waits/.test(name);
    assert.deepEqual(await run('google', isChosen, (testRun, choice) => testRun.debug(choice, debugOne)), [
      'Sum.DISABLED_Waits: skipped',
      'Sum.Passes: passed',
      'Sum.Fails: failed',
    ]);
    assert.deepEqual(launches, [
      ['Sum.Passes', '--gtest_filter=Sum.Passes'],
      ['Sum.Fails', '--gtest_filter=Sum.Fails'],
    ]);
  });

  it('place the tests that CTest knows by name, for which the program is asked once until it changes', async () => {
    const starts = path.join(root, 'starts');
    const { casesOf, lineOf, list, run } = await openCases(`
      include(GoogleTest)
      gtest_add_tests(TARGET google TEST_PREFIX added. TEST_LIST added)
      set_tests_properties(\${added} PROPERTIES ENVIRONMENT "STARTS=${starts}")
      gtest_discover_tests(google)
      include(Catch)
      catch_discover_tests(catch TEST_PREFIX c. TEST_SPEC [quick],*wide*)
      include(\${doctest_DIR}/doctest.cmake)
      doctest_discover_tests(doc TEST_PREFIX d. TEST_SPEC stars)`);
    const lines = {
      'added.Sum.Fails': 7,
      'Sum.Skips': 10,
      'c.passes': 3,
      'c.is wide - char': 18,
      'd.stars': 11,
    };
    for (const [name, line] of Object.entries(lines))
      assert.deepEqual([lineOf(name), casesOf(name)], [line, []]);
    const instances = 'added.*/Number.IsOdd/*';
    assert.deepEqual([lineOf(instances), casesOf(instances).length], [22, 2]);
    assert.deepEqual(await run('d.stars'), ['d.stars: failed at 11']);

    await list();
    assert.equal(readFileSync(starts, 'utf8'), 'started\n');
    utimesSync(path.join(root, 'build/google'), new Date(), new Date());
    await list();
    assert.equal(readFileSync(starts, 'utf8'), 'started\nstarted\n');
  });

  it('are never asked of a program that may not understand', async () => {
    const trace = path.join(root, 'trace');
    const leaveTrace = `fprintf(fopen("${trace}", "a"), "%s\\n", __FILE_NAME__)`;
    const files = {
      'deaf.cpp': ownMain(`// testing::InitGoogleTest(&argc, argv);
        int main(int argc, char **argv) { testing::InitGoogleTest(); ${leaveTrace}; return RUN_ALL_TESTS(); }`),
      'heeds.cpp':
        ownMain(`int run(int count, char **words) { testing::InitGoogleTest(&count, words); return RUN_ALL_TESTS(); }
        int main(int argc, char **argv) { ${leaveTrace}; return run(argc, argv); }`),
      'wrap.sh': `#!/bin/sh\n# Running main() from gtest, --gtest_list_tests\necho script >> "${trace}"\n`,
    };
    const { host, known, project } = await openCases(
      `add_executable(deaf deaf.cpp)
      add_executable(heeds heeds.cpp)
      target_link_libraries(deaf GTest::gtest_main)
      target_link_libraries(heeds GTest::gtest)
      add_test(NAME deaf COMMAND deaf --gtest_filter=Sum.Passes)
      add_test(NAME heeds COMMAND heeds)
      add_test(NAME script COMMAND \${CMAKE_SOURCE_DIR}/wrap.sh)
      add_test(NAME wrapped COMMAND \${CMAKE_SOURCE_DIR}/wrap.sh $<TARGET_FILE:google>)`,
      { files },
    );
    assert.equal(readFileSync(trace, 'utf8'), 'heeds.cpp\n');

    rmSync(trace);
    known.cases.forgetLists();
    host.isTrusted = false;
    await known.refreshCases(project.lifetime);
    assert.ok(!existsSync(trace));
  });
});
