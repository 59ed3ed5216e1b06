import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Matrix } from '../../../src/core/matrix/matrix';
import { combinationsNamed } from '../../../src/core/project/combinations';
import { CancelledError } from '../../../src/core/system/errors';
import { openProject } from '../../support/core';
import { bareProject, cacheIn, isAlive, pidIn } from '../../support/files';
import { layeredProject } from '../../support/layered-project';
import { presetsProject } from '../../support/presets';

async function openMatrix(options, kits) {
  const opened = openProject(options);
  const { project } = opened;
  await project.modes.refresh();
  const matrix = new Matrix(project);
  const combinations = await combinationsNamed(project, kits ? { kits } : { presets: ['dev', 'ci'] });
  const run = (more) =>
    matrix.run(combinations, { runsTests: true, signal: new AbortController().signal, ...more });
  return { ...opened, matrix, run, results: () => matrix.cells.map(({ result }) => result) };
}

describe('a matrix', () => {
  it('builds and tests each combination apart, going on past failures', async () => {
    const source = `#ifdef __clang__
      #warning "clang"
      #endif
      #if defined(NDEBUG) && !defined(__clang__)
      #error "gcc release"
      #endif
      int main(void) {
      #ifdef NDEBUG
        return 1;
      #endif
      }`;
    const { run, results, build } = await openMatrix(
      { ...layeredProject, files: { ...layeredProject.files, 'main.c': source } },
      ['GCC', 'Clang'],
    );
    const expected = [
      ['GCC / Debug + Shared', 'passed', '', 0, 0],
      ['GCC / Release + Shared', 'failed', 'Building ended with exit code 1', 0, 1],
      ['Clang / Debug + Shared', 'passed', '', 1, 0],
      ['Clang / Release + Shared', 'failed', 'Testing ended with exit code 8', 1, 0],
    ];
    // The second run has nothing to compile, and must hide no warning.
    for (const jobs of [4, 9]) {
      assert.equal(await run({ jobs }), false);
      assert.deepEqual(
        results().map(({ name, outcome, detail, warnings, errors }) => [
          name,
          outcome,
          detail,
          warnings,
          errors,
        ]),
        expected,
      );
      assert.deepEqual(
        results().map(({ log }) => /--parallel (\d+)/.exec(readFileSync(log, 'utf8'))[1]),
        Array(4).fill(jobs === 4 ? '1' : '2'),
      );
    }
    assert.deepEqual(
      [existsSync(build), results().map(({ buildDirectory }) => cacheIn(buildDirectory).WHO)],
      [false, ['kit', 'kit', 'variant', 'settings']],
    );
  });

  it("leaves the presets' own directories untouched", async () => {
    const { run, results, root } = await openMatrix({ files: presetsProject() });
    assert.equal(await run(), true);
    assert.deepEqual(
      results().map(({ buildDirectory }) => cacheIn(buildDirectory).CMAKE_BUILD_TYPE),
      ['Debug', 'Release'],
    );
    assert.deepEqual(
      ['build', 'out', 'build-matrix/.gitignore'].map((name) => existsSync(path.join(root, name))),
      [false, false, true],
    );
  });

  it('is cancelled as a whole', async () => {
    const files = {
      ...bareProject('add_custom_target(slow ALL COMMAND sh ${CMAKE_SOURCE_DIR}/slow.sh)'),
      'slow.sh': 'echo $$ > ../../pid; exec sleep 600',
    };
    const { run, results, root } = await openMatrix({ files }, ['Test']);
    const abort = new AbortController();
    const running = run({ jobs: 1, signal: abort.signal });
    const pid = await pidIn(path.join(root, 'pid'));
    abort.abort(new CancelledError());
    assert.deepEqual(
      [await running, isAlive(pid), results().map(({ outcome }) => outcome)],
      [false, false, Array(5).fill('cancelled')],
    );
  });
});
