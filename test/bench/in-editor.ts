import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { commandIdsIn } from '../../src/editor/commands/manifest-ids';
import { scratchFolder } from '../host/cleanup';
import { runInWindow } from '../runner/editor';
import { writeFiles } from '../support/files';

const manifestOf = (extension) => JSON.parse(readFileSync(path.join(extension, 'package.json'), 'utf8'));

export const emptyExtension = () => writeExtension('exports.activate = () => {};');

/** The least that an extension with these commands must do when it is activated. */
export function registeringExtension(original) {
  const ids = [...commandIdsIn({ packageJSON: manifestOf(original) })];
  return writeExtension(`
    const { commands } = require('vscode');
    exports.activate = () => ${JSON.stringify(ids)}.forEach((id) => commands.registerCommand(id, () => {}));`);
}

function writeExtension(code) {
  const folder = scratchFolder().path;
  const manifest = {
    publisher: 'bench',
    name: 'baseline',
    version: '1.0.0',
    engines: { vscode: '^1.91.0' },
    main: 'main.js',
    activationEvents: [],
  };
  writeFiles(folder, { 'package.json': manifest, 'main.js': code });
  return folder;
}

/** Runs one of scenarios.ts in a new window that has only this extension. The user's kits are kept between windows. */
export async function runScenario(extension, options) {
  const scratch = scratchFolder();
  const [tests, resultFile] = ['scenarios.js', 'result.json'].map((name) => path.join(scratch.path, name));
  await build({
    entryPoints: [path.join(__dirname, 'scenarios.ts')],
    outfile: tests,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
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
