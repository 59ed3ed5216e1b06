// Runs many quick tests from the Testing view, and measures how long the window itself stops answering.
import path from 'node:path';
import { alignColumns } from '../../src/core/system/text';
import { scratchFolder } from '../host/cleanup';
import { openWindow } from '../host/window';
import { bareProject, writeFiles } from '../support/files';
import { minimalController } from './in-editor';
import { timed } from './timing';

const TESTS = 2400;
const ROUNDS = 2;
const SETTLE_MS = 2000;
const PATIENCE = { polling: 200, timeout: 180_000 };

export async function measureLargeSuite() {
  const root = path.join(scratchFolder().path, 'suite');
  const build = path.join(root, 'build');
  writeFiles(root, {
    ...bareProject(`enable_testing()
      foreach(number RANGE 1 ${TESTS})
        add_test(NAME test\${number} COMMAND true)
      endforeach()`),
    'CMakePresets.json': { version: 3, configurePresets: [{ name: 'dev', binaryDir: 'build' }] },
  });
  const withMinimal = {
    folder: scratchFolder().path,
    settings: { 'bench.buildDirectory': build },
    extensions: [await minimalController()],
  };
  const [ours, minimal] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await measureRun({ folder: root, settings: { 'cmake.configureOnOpen': true } }));
    minimal.push(await measureRun(withMinimal));
  }
  const row = (title, measure) => {
    // Whatever else the machine does can only add to a stall.
    const [own, baseline] = [ours, minimal].map((runs) => Math.min(...runs.map((run) => run[measure])));
    return [title, `${Math.round(own)} / ${Math.round(baseline)}`, `${(own / baseline).toFixed(2)}×`];
  };
  return alignColumns([
    [`The better of ${ROUNDS}, against a minimal controller, in ms`, `${TESTS} tests`, 'ratio'],
    row("The window's longest stall", 'stall'),
    row('The whole run', 'time'),
  ]).join('\n');
}

async function measureRun(options) {
  const window = await openWindow(options);
  const { page } = window;
  try {
    await window.runCommand('Testing: Focus on Test Explorer View');
    const suite = page.getByRole('treeitem', { name: /^suite/ }).first();
    await suite.click(PATIENCE);
    await page
      .getByRole('treeitem', { name: /^test\d/ })
      .first()
      .waitFor();
    await suite.hover();
    await page.waitForTimeout(SETTLE_MS);
    await page.evaluate(HEARTBEAT);
    const time = await timed(async () => {
      await suite.getByRole('button', { name: 'Run Test', exact: true }).click();
      await page.waitForFunction(HAS_PASSED, undefined, PATIENCE);
    });
    await page.waitForTimeout(SETTLE_MS);
    return { time, stall: await page.evaluate('heart.stall') };
  } finally {
    await window.close();
  }
}

/** In the page. A timer also waits behind many short tasks, which a count of long tasks would miss. */
const HEARTBEAT = `{
  let last = performance.now();
  const beat = () => {
    heart.stall = Math.max(heart.stall, performance.now() - last);
    last = performance.now();
  };
  globalThis.heart = { stall: 0 };
  setInterval(beat, 10);
}`;

/** In the page. The summary's icon stops spinning when the run has ended. */
const HAS_PASSED = `document.querySelector('.result-summary:has(.codicon-testing-passed-icon)')?.textContent.startsWith('${TESTS}/')`;
