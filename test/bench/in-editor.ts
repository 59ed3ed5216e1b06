import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { commandDefinitions } from '../../src/editor/commands/catalog';
import { scratchFolder } from '../host/cleanup';
import { runInWindow } from '../runner/editor';
import { writeFiles } from '../support/files';

const manifestOf = (extension) => JSON.parse(readFileSync(path.join(extension, 'package.json'), 'utf8'));

export const emptyExtension = () => writeExtension('exports.activate = () => {};');

export async function minimalExtension() {
  const ids = Object.keys(commandDefinitions);
  return writeExtension(await bundle('minimal-extension.ts', { COMMAND_IDS: JSON.stringify(ids) }));
}

export async function minimalController() {
  return writeExtension(await bundle('minimal-controller.ts'), ['onStartupFinished']);
}

async function bundle(name, define = {}) {
  const { outputFiles } = await build({
    entryPoints: [path.join(__dirname, name)],
    bundle: true,
    write: false,
    platform: 'node',
    external: ['vscode'],
    define,
  });
  return outputFiles[0].text;
}

function writeExtension(code, activationEvents = []) {
  const folder = scratchFolder().path;
  const manifest = {
    publisher: 'bench',
    name: 'baseline',
    version: '1.0.0',
    engines: { vscode: '^1.91.0' },
    main: 'main.js',
    activationEvents,
  };
  writeFiles(folder, { 'package.json': manifest, 'main.js': code });
  return folder;
}

/** Runs one of scenarios.ts in a new window that has only this extension. The user's kits are kept between windows. */
export async function runScenario(extension, options) {
  const scratch = scratchFolder();
  const [tests, resultFile] = ['scenarios.js', 'result.json'].map((name) => path.join(scratch.path, name));
  writeFileSync(tests, await bundle('scenarios.ts'));
  const { publisher, name } = manifestOf(extension);
  try {
    await runInWindow(scratch.path, {
      extension,
      tests,
      env: {
        XDG_DATA_HOME: path.join(options.root, '../data'),
        BENCH: JSON.stringify({ ...options, extensionId: `${publisher}.${name}`, resultFile }),
      },
    });
    return JSON.parse(readFileSync(resultFile, 'utf8'));
  } finally {
    scratch.remove();
  }
}
