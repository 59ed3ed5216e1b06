// The quick check before a commit. It needs only Node and Git, and stops at the first step that fails.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeOnlyTests } from '../test/runner/portable-tests.mjs';
import { root, run, succeeds } from './setup/command.mjs';
import { installDependencies } from './setup/dependencies.mjs';

process.chdir(root);
installDependencies();

// Linting every file would take longer than all the rest.
const changed = changedFiles();
const changedCode = changed.filter((file) => /\.(ts|mjs)$/.test(file));

tool('typescript', 'tsc', ['--incremental', '--tsBuildInfoFile', '.cache/src.tsbuildinfo']);
tool('typescript', 'tsc', [
  '--incremental',
  '--tsBuildInfoFile',
  '.cache/webview.tsbuildinfo',
  '-p',
  'src/webview',
]);
if (changedCode.length > 0)
  tool('eslint', 'eslint', ['--max-warnings=0', '--no-warn-ignored', ...changedCode]);
if (changed.length > 0) tool('prettier', 'prettier', ['--check', '--ignore-unknown', ...changed]);
tool('knip', 'knip', []);
tool('mocha', 'mocha', ['--reporter=dot', 'test/core/declarations.test.ts', ...nodeOnlyTests]);

/** The files that differ from where this branch left the main one, committed or not. */
function changedFiles() {
  const git = (...args) => execFileSync('git', args, { encoding: 'utf8' }).split('\0');
  const base =
    ['origin/main', 'main'].find((name) => succeeds('git', ['merge-base', name, 'HEAD'])) ?? 'HEAD';
  return [
    ...git('diff', '-z', '--name-only', '--merge-base', base, '--'),
    ...git('ls-files', '-z', '--others', '--exclude-standard'),
  ].filter((file) => existsSync(file));
}

/** Through Node, because on Windows the commands of packages are batch files, which only a shell can start. */
function tool(packageName, command, args) {
  const folder = path.join('node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  run(process.execPath, [path.join(folder, bin[command] ?? bin), ...args]);
}
