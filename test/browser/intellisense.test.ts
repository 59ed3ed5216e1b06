import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../host/cleanup';
import { currentCMake, repoRoot } from '../host/tools';
import { openSample } from '../support/browser';
import { eventually, writeFiles } from '../support/files';

const files = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.14)
    project(Demo C)
    foreach(name first second)
      add_executable(\${name} main.c)
      target_compile_definitions(\${name} PRIVATE IN_\${name})
    endforeach()`,
  'main.c': '#if !IN_first && !IN_second\n#error no flags\n#endif\nint main(void) { return 0; }\n',
  'unlisted.h': '',
};

function packageCppTools() {
  const folder = scratchFolder().path;
  cpSync(path.join(repoRoot, 'test/fixtures/cpptools'), path.join(folder, 'extension'), { recursive: true });
  execFileSync(currentCMake, ['-E', 'tar', 'cf', 'cpptools.vsix', '--format=zip', 'extension'], {
    cwd: folder,
  });
  return path.join(folder, 'cpptools.vsix');
}

/** Has the id of the clangd extension, and a command that installs the other stand-in. */
function clangdStandIn() {
  const folder = scratchFolder().path;
  writeFiles(folder, {
    'package.json': {
      publisher: 'llvm-vs-code-extensions',
      name: 'vscode-clangd',
      version: '1.0.0',
      engines: { vscode: '^1.91.0' },
      main: 'main.js',
      activationEvents: ['onStartupFinished'],
      contributes: { commands: [{ command: 'standIn.install', title: 'Install the Stand-in' }] },
    },
    'main.js': `const { commands, window, Uri } = require('vscode');
      commands.registerCommand('clangd.restart', () => void window.setStatusBarMessage('clangd restarted'));
      commands.registerCommand('standIn.install', () =>
        commands.executeCommand('workbench.extensions.installExtension', Uri.file(${JSON.stringify(packageCppTools())})));`,
  });
  return folder;
}

describe('IntelliSense', () => {
  it('offers to serve clangd after the kit question, and serves a C/C++ extension that comes later', async () => {
    const { window, root } = await openSample({
      copyOf: null,
      files,
      extensions: [clangdStandIn()],
      settings: { 'cmake.buildDirectory': 'out/${buildType}' },
    });
    await window.pick('[Unspecified]');
    await window.page.getByRole('button', { name: 'Keep a Copy' }).click();
    await window.statusBarItem('clangd restarted').waitFor();
    assert.ok(existsSync(path.join(root, 'compile_commands.json')));
    execFileSync('clangd', ['--check=main.c'], { cwd: root, stdio: 'pipe' });

    const answers = () => JSON.parse(readFileSync(path.join(root, 'answers.json'), 'utf8'));
    const allFilesGet = (define) =>
      eventually(() =>
        assert.deepEqual(
          ['main.c', 'unlisted.h'].map((file) => answers().files[file].defines),
          [[define], [define]],
        ),
      );
    await window.runCommand('Install the Stand-in');
    await allFilesGet('IN_first');
    await window.runCommand('CMake: Set Launch/Debug Target');
    await window.pick('second');
    await allFilesGet('IN_second');

    await window.runCommand('CMake: Select Variant');
    await window.pick('Release');
    await eventually(() => {
      assert.ok(answers().files['main.c'].compilerArgs.includes('-O3'));
      assert.ok(answers().browse.compilerArgs.includes('-O3'));
      assert.match(readFileSync(path.join(root, 'compile_commands.json'), 'utf8'), /-O3/);
    });
    assert.deepEqual(answers().browse.browsePath, [root]);
    assert.deepEqual(answers().providers, [
      { name: 'CMake Workbench', extensionId: 'cmake-workbench.cmake-workbench' },
    ]);
    assert.doesNotMatch((await window.notifications()).join('\n'), /clangd/);
  });
});
