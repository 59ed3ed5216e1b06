// How long the timeline of the last build and the target graph take to open, from the palette until they are drawn.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openWindow } from '../host/window';
import { timed } from './timing';

const SETTLE_MS = 2000;
/** Playwright's own waiting looks only twice a second. */
const POLL_MS = 25;
const PATIENCE_MS = 20_000;
const JOBS = 16;

/** The project is left with a log of a build that never ran. */
export async function measurePages(root, libraries, rounds) {
  const build = path.join(root, 'build');
  const window = await openWindow({ folder: root, settings: { 'cmake.configureOnOpen': false } });
  const page = window.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  const samples = {};
  /** `stages` has the text that shows when each has been reached. */
  const open = async (title, stages) => {
    await sleep(SETTLE_MS);
    await window.runCommand(`CMake: ${title}`);
    const start = performance.now();
    for (const [name, text] of Object.entries(stages)) {
      while (!(await page.getByText(text).first().isVisible())) {
        if (performance.now() - start > PATIENCE_MS) assert.fail(await page.locator('body').innerText());
        await sleep(POLL_MS);
      }
      (samples[name] ??= []).push(performance.now() - start);
    }
    await window.page.locator('.tab.active').click({ button: 'middle' });
  };
  try {
    await window.runCommand('CMake: Select a Kit');
    await window.pick('gcc');
    await window.runCommand('CMake: Set Build Target');
    await window.page.getByRole('option', { name: /^app/ }).click({ timeout: 120_000 });
    writeLogOfFullBuild(build);
    for (let round = 0; round < rounds; round++) {
      await open('Edit CMake Cache (UI)', { 'small page': /\d entries/ });
      await open('Profile Build', { timeline: 'All steps', profile: /in [1-9]\d? steps?$/ });
      await open('Show Target Graph', { graph: `${libraries + 1} targets and` });
    }
  } finally {
    await window.close();
  }
  const configures = [];
  while (configures.length < rounds) configures.push(await timed(async () => execFileSync('cmake', [build])));
  return { ...samples, 'configure beside pages': configures };
}

/** Compiling every source would take longer than the rest of the benchmark. */
function writeLogOfFullBuild(build) {
  const targets = execFileSync('ninja', ['-C', build, '-t', 'targets', 'all'], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const outputs = Array.from(targets.matchAll(/^(.+): C_\w*(?:COMPILER|LINKER)__/gm), ([, output]) => output);
  const began = Date.now() - outputs.length * 10;
  const lines = outputs.map((output, index) => {
    const [start, end] = [index * 5, (index + JOBS) * 5];
    return `${start}\t${end}\t${began + end}000000\t${output}\t${(index + 1).toString(16)}\n`;
  });
  writeFileSync(path.join(build, '.ninja_log'), `# ninja log v5\n${lines.join('')}`);
}
