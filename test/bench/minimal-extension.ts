// The least that an extension can do: it registers the same commands, and hands the warnings of a build to VS Code
// when that ends. It shows no output or progress, keeps no log, and checks no file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { commands, Diagnostic, DiagnosticSeverity, languages, Range, Uri, workspace } from 'vscode';

declare const COMMAND_IDS: string[];

let collection;

export function activate() {
  for (const id of COMMAND_IDS) commands.registerCommand(id, build);
}

async function build(target) {
  const cwd = workspace.workspaceFolders[1].uri.fsPath;
  const child = spawn('cmake', ['--build', 'build', '--target', target], { cwd });
  const entries = [];
  let rest = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    for (const line of lines) {
      const match = line[0] !== '[' && /^([^:]+):(\d+):(\d+): warning: (.*)/.exec(line);
      if (!match) continue;
      const [row, column] = [Number(match[2]) - 1, Number(match[3]) - 1];
      const range = new Range(row, column, row, column);
      entries.push([Uri.file(match[1]), [new Diagnostic(range, match[4], DiagnosticSeverity.Warning)]]);
    }
  });
  const [exitCode] = await once(child, 'close');
  collection ??= languages.createDiagnosticCollection();
  while (entries.length > 0) collection.set(entries.splice(0, 1000));
  return exitCode;
}
