import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { scratchFolder } from '../host/cleanup';
import { runInWindow } from '../runner/editor';
import { writeFiles } from '../support/files';

export function emptyExtension() {
  const folder = scratchFolder().path;
  const manifest = {
    publisher: 'bench',
    name: 'empty',
    version: '1.0.0',
    engines: { vscode: '^1.91.0' },
    main: 'main.js',
    activationEvents: [],
  };
  writeFiles(folder, { 'package.json': manifest, 'main.js': 'exports.activate = () => {};' });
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
  const { publisher, name } = JSON.parse(readFileSync(path.join(extension, 'package.json'), 'utf8'));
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
