// Runs the layers of tests and adds up their results.
import { existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { scratchFolder } from './host/cleanup';
import { repoRoot } from './host/tools';
import { runInEditor } from './runner/editor';
import { runInNode, runNode } from './runner/node';
import { closingLines, readTally } from './runner/tally';

const usage = 'Usage: npm test [-- core|editor|browser [file-name filter] [--grep pattern]]';

// On a busy machine VS Code has races of its own, so in CI a test that drives it gets a second try.
const retries = process.env.CI ? 1 : 0;

const layers = {
  core: (job) => runInNode(job, { reporter: 'tally-reporter.ts' }),
  editor: (job) => runInEditor(job, { retries }),
  browser: (job) => runInNode(job, { reporter: 'screenshot-reporter.ts', timeout: 120_000, retries }),
};

async function main() {
  const { names, ...selection } = parseCommandLine();
  process.env.REPO_ROOT = repoRoot;
  await runNode('scripts/package.mjs');

  // The layers with a window mostly wait for it, so core runs beside them, and prints when they are done.
  const runsBeside = names.length > 1;
  const log = path.join(scratchFolder().path, 'core.log');
  const beside = runsBeside && runLayer('core', { ...selection, output: openSync(log, 'w') });
  const tallies = [];
  for (const name of names.filter((other) => !runsBeside || other !== 'core')) {
    console.log(`\n=== ${name} ===`);
    tallies.push(await runLayer(name, selection));
  }
  if (beside) {
    tallies.push(await beside);
    console.log(`\n=== core ===\n${readFileSync(log, 'utf8')}`);
  }

  console.log(`\n${closingLines(tallies)}`);
  process.exitCode = tallies.some(({ failed }) => failed > 0) ? 1 : 0;
}

async function runLayer(name, { filter, ...options }) {
  const tallyFile = path.join(scratchFolder().path, 'tally.json');
  let crash;
  try {
    await layers[name]({ ...options, files: findTests(name, filter), tallyFile });
  } catch (error) {
    crash = error.message;
  }
  const tally = readTally(tallyFile);
  if (tally.failed > 0 || (tally.passed > 0 && !crash)) return tally;
  // A layer that broke without a failed test to show for it counts as one failure.
  console.log(`The ${name} layer failed: ${crash ?? 'it ran no test, or never reached its end'}`);
  return { ...tally, failed: 1 };
}

function parseCommandLine() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { grep: { type: 'string' } },
  });
  const [layer, filter = '', ...excess] = positionals;
  if (excess.length > 0 || ((layer ?? values.grep) && !Object.hasOwn(layers, layer))) {
    throw new Error('Name one layer, then at most one filter.');
  }
  return { names: layer ? [layer] : Object.keys(layers), filter, grep: values.grep };
}

function findTests(layer, filter) {
  const folder = path.join('test', layer);
  const files = (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
    .map((file) => path.join(folder, file))
    .filter((file) => file.endsWith('.test.ts') && file.includes(filter));
  if (files.length === 0) {
    throw new Error(`no test file in ${folder}${filter && ` matches "${filter}"`}`);
  }
  return files.sort();
}

process.chdir(repoRoot);
main().catch((error) => {
  console.error(`${error.message}\n${usage}`);
  process.exitCode = 2;
});
