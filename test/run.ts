// Runs the layers of tests and adds up their results.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { scratchFolder } from './host/cleanup';
import { repoRoot } from './host/tools';
import { runInEditor } from './runner/editor';
import { runInNode, runNode } from './runner/node';
import { readTally } from './runner/tally';

const usage = 'Usage: npm test [-- core|editor|browser [file-name filter] [--grep pattern]]';

const layers = {
  core: { needsPackage: false, run: (job) => runInNode(job, { reporter: 'tally-reporter.ts' }) },
  editor: { needsPackage: true, run: runInEditor },
  browser: {
    needsPackage: true,
    run: (job) => runInNode(job, { reporter: 'screenshot-reporter.ts', timeout: 120_000 }),
  },
};

async function main() {
  const { names, filter, grep } = parseCommandLine();
  const scratch = scratchFolder();
  const total = { passed: 0, failed: 0 };
  let packaging;
  process.env.REPO_ROOT = repoRoot;

  for (const name of names) {
    console.log(`\n=== ${name} ===`);
    const tallyFile = path.join(scratch.path, `${name}.json`);
    let crash;
    try {
      const files = findTests(name, filter);
      if (layers[name].needsPackage) {
        await (packaging ??= runNode('scripts/package.mjs'));
      }
      await layers[name].run({ files, grep, tallyFile });
    } catch (error) {
      crash = error.message;
    }

    const { passed, failed } = readTally(tallyFile);
    total.passed += passed;
    total.failed += failed;
    // A layer that broke without a failed test to show for it counts as one failure.
    if (failed === 0 && (crash || passed === 0)) {
      console.log(`The ${name} layer failed: ${crash ?? 'it ran no test, or never reached its end'}`);
      total.failed++;
    }
  }

  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  process.exitCode = total.failed === 0 ? 0 : 1;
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
