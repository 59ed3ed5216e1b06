import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { repoRoot } from '../host/tools';
import { runInNode } from '../runner/node';
import { closingLines, readTally } from '../runner/tally';
import { scratch } from '../support/core';

describe('the tally of a layer', () => {
  it('names the tests that passed only on a retry, and no others', async () => {
    const root = scratch({
      'sample.test.cjs': `
        const assert = require('node:assert');
        let tries = 0;
        describe('a sample', () => {
          it('is steady', () => {});
          it('is flaky', () => assert.equal(++tries, 2));
          it('is broken', () => assert.fail());
        });`,
    });
    const tallyFile = path.join(root, 'tally.json');
    const job = { files: [path.join(root, 'sample.test.cjs')], tallyFile, output: 'ignore' };
    await assert.rejects(runInNode(job, { reporter: 'tally-reporter.ts', retries: 1 }), /exit code 1/);
    assert.equal(
      closingLines([readTally(tallyFile), { passed: 5, failed: 0, retried: [] }]),
      'Passed only on a retry: a sample is flaky\n7 passed, 1 failed',
    );
  });
});

describe('the tally of .ci/run', () => {
  const printing = (tally) => `echo '${closingLines([{ failed: 0, retried: [], ...tally }])}'`;

  /** The script, in a package that has no dependencies and these commands. */
  function runWith(scripts) {
    const root = scratch({
      '.ci/run': readFileSync(path.join(repoRoot, '.ci/run'), 'utf8'),
      'package.json': { scripts: { lint: 'true', typecheck: 'true', ...scripts } },
      'package-lock.json': { lockfileVersion: 3, packages: {} },
    });
    // When silent, npm does not print a command before it runs it.
    const env = { PATH: process.env.PATH, HOME: root, npm_config_loglevel: 'silent' };
    const { status, stdout } = spawnSync(path.join(root, '.ci/run'), { env, encoding: 'utf8' });
    return [status, stdout.split('\n\n').at(-1)];
  }

  it('adds up the runs, below the names of their retried tests', () => {
    const scripts = {
      test: printing({ passed: 10, retried: ['one', 'two 100%s'] }),
      'test:windows': printing({ passed: 3, retried: ['three'] }),
    };
    const names = ['one', 'two 100%s', 'three'].map((title) => `Passed only on a retry: ${title}\n`);
    assert.deepEqual(runWith(scripts), [0, `${names.join('')}13 passed, 0 failed\n`]);
  });

  it('goes on after a failure, and counts one for a command that has no failed test to show', () => {
    const scripts = {
      lint: 'false',
      test: `${printing({ passed: 10, failed: 2 })}; false`,
      'test:windows': `${printing({ passed: 3 })}; false`,
    };
    assert.deepEqual(runWith(scripts), [1, '13 passed, 4 failed\n']);
  });
});
