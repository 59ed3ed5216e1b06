// Runs a layer inside the extension host of a real VS Code.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { scratchFolder } from '../host/cleanup';
import { createHome, createProfile, profileArguments } from '../host/profile';
import { cacheFolder, currentCMake, repoRoot, vsix } from '../host/tools';

// Nobody looks at this window, and redrawing these parts costs more than most tests do.
const bareWindow = {
  'breadcrumbs.enabled': false,
  'debug.internalConsoleOptions': 'neverOpen',
  'debug.openDebug': 'neverOpen',
  'debug.toolBarLocation': 'hidden',
  'testing.automaticallyOpenTestResults': 'neverOpen',
  'window.commandCenter': false,
  'workbench.activityBar.location': 'hidden',
  'workbench.editor.editorActionsLocation': 'hidden',
  'workbench.layoutControl.enabled': false,
  'workbench.tips.enabled': false,
};

export async function runInEditor({ files, grep, tallyFile }, { retries }) {
  const scratch = scratchFolder().path;
  const extension = unpackExtension(scratch);
  // From inside the extension's folder, the tests get the same `vscode` object as the extension.
  const tests = path.join(extension, 'editor-tests.js');
  await bundleTests(files, tests, {
    grep,
    retries,
    color: Boolean(process.stdout.isTTY),
    forbidOnly: Boolean(process.env.CI),
    reporterOption: { tallyFile },
  });

  await runInWindow(scratch, { extension, tests, settings: bareWindow });
}

/** Opens a window with one extension under development, and runs the module `tests` in its extension host. */
export async function runInWindow(scratch, { extension, tests, env = {}, settings = {} }) {
  await runTests({
    vscodeExecutablePath: process.env.DESKTOP_VSCODE ?? path.join(repoRoot, 'test/host/headless-code.mjs'),
    extensionDevelopmentPath: extension,
    extensionTestsPath: tests,
    extensionTestsEnv: { ...createHome(scratch), ...env },
    launchArgs: [createWorkspace(scratch), ...profileArguments(createProfile(scratch, settings))],
  });
}

export function unpackExtension(scratch) {
  const extension = scratchFolder(cacheFolder).path;
  // A .vsix is a zip file, which CMake can read.
  execFileSync(currentCMake, ['-E', 'tar', 'xf', vsix], { cwd: scratch });
  cpSync(path.join(scratch, 'extension'), extension, { recursive: true });
  return extension;
}

async function bundleTests(files, outfile, mochaOptions) {
  const loaders = files.map(
    (file) => `${JSON.stringify(file)}: () => require(${JSON.stringify(`./${file}`)})`,
  );
  const contents = `
    import { runMocha } from './test/runner/extension-host';
    export const run = () => runMocha({${loaders.join(', ')}}, ${JSON.stringify(mochaOptions)});`;
  await build({
    stdin: { contents, resolveDir: repoRoot },
    outfile,
    bundle: true,
    platform: 'node',
    // Packages are found in the repository's node_modules, above the bundle.
    packages: 'external',
    supported: { 'dynamic-import': false },
    sourcemap: 'linked',
    logLevel: 'warning',
  });
}

/** VS Code restarts the extension host when the first folder changes, so tests get one that they can leave alone. */
function createWorkspace(scratch) {
  const file = path.join(scratch, 'tests.code-workspace');
  mkdirSync(path.join(scratch, 'empty'));
  writeFileSync(file, JSON.stringify({ folders: [{ path: 'empty' }] }));
  return file;
}
