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
  const ours = await measureRuns({ folder: root, settings: { 'cmake.configureOnOpen': true } });
  const minimal = await measureRuns({
    folder: scratchFolder().path,
    settings: { 'bench.buildDirectory': build },
    extensions: [await minimalController()],
  });
  const row = (title, round, measure) => {
    const [own, baseline] = [ours[round][measure], minimal[round][measure]];
    return [title, `${Math.round(own)} / ${Math.round(baseline)}`, `${(own / baseline).toFixed(2)}×`];
  };
  return alignColumns([
    ['Against a minimal controller, in ms', `${TESTS} tests`, 'ratio'],
    // The first run also opens the Test Results view.
    row("The window's longest stall in the first run", 0, 'stall'),
    row('The same in the second run', 1, 'stall'),
    row('The whole second run', 1, 'time'),
  ]).join('\n');
}

async function measureRuns(options) {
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
    const rounds = [];
    while (rounds.length < ROUNDS) {
      await suite.hover();
      await page.waitForTimeout(1000);
      await page.evaluate(HEARTBEAT);
      const time = await timed(async () => {
        await suite.getByRole('button', { name: 'Run Test', exact: true }).click();
        await page.waitForFunction(`!(${HAS_PASSED})`, undefined, PATIENCE);
        await page.waitForFunction(HAS_PASSED, undefined, PATIENCE);
      });
      await page.waitForTimeout(1000);
      rounds.push({ time, stall: await page.evaluate('clearInterval(heart.timer), heart.stall') });
      console.log('DBG', rounds.at(-1));
      await window.screenshot(`/tmp/scratch/G/bench-${options.extensions ? 'min' : 'our'}.png`);
    }
    return rounds;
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
  globalThis.heart = { stall: 0, timer: setInterval(beat, 10) };
}`;

/** In the page. The summary's icon stops spinning when the run has ended. */
const HAS_PASSED = `document.querySelector('.result-summary:has(.codicon-testing-passed-icon)')?.textContent.startsWith('${TESTS}/')`;
