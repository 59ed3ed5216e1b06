import assert from 'node:assert/strict';
import { KnownTests } from '../../../src/core/testing/known-tests';
import { TestRun } from '../../../src/core/testing/test-run';
import { openProject } from '../../support/core';

const lists = `cmake_minimum_required(VERSION 3.22)
project(watched NONE)
enable_testing()
add_test(NAME "odd; \\"name\\"" COMMAND sh -c [[echo "$OWN|$WRAPPED|$1|$2"]] sh "a b\\\\" "\\\${c}")
add_test(NAME faulty COMMAND sh -c "echo $OWN")
add_test(NAME doubtful COMMAND true)
set_tests_properties(faulty PROPERTIES ENVIRONMENT OWN=kept FIXTURES_SETUP first)
set_tests_properties(doubtful PROPERTIES FIXTURES_REQUIRED first)
if(BESIDE)
  add_test(NAME guest COMMAND true)
endif()
`;

describe('tests under an instrument', () => {
  it('are wrapped and reviewed one by one, and replace no known test', async () => {
    const { project, build } = openProject({ files: { 'CMakeLists.txt': lists } });
    await project.configure();
    const known = new KnownTests(project);
    await known.refresh();
    const watch = ({ name, environment }) => ({
      wrapper: ['env', 'WRAPPED=yes'],
      variables: { OWN: `${environment.get('OWN') ?? 'none'}+` },
      review: async () => ({
        faults: name === 'faulty' ? [{ message: 'found' }] : [],
        doubt: name === 'doubtful' ? 'unseen' : undefined,
        output: [],
      }),
    });
    const instrument = {
      build: { name: 'other', script: 'set(BESIDE ON)' },
      begin: async () => ({ watch, end: async () => undefined }),
    };
    const results = [];
    const ended = (test, { outcome, output = [] }) => results.push([test.name, outcome, ...output]);
    const run = new TestRun(known, { enqueued() {}, started() {}, ended }).under(instrument);

    assert.equal(await run.run((test) => test.name !== 'faulty'), 1);
    assert.deepEqual(results.sort(), [
      ['doubtful', 'skipped', 'unseen'],
      ['faulty', 'failed', 'kept+'],
      ['guest', 'passed'],
      ['odd; "name"', 'passed', 'none+|yes|a b\\|${c}'],
    ]);
    assert.deepEqual(
      known.tests.map((test) => test.workingDirectory),
      [build, build, build, `${build}-other`],
    );
  });
});
