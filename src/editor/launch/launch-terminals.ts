import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { assertRunsHere, type Launch } from '../../core/launch/launch';
import { terminalCommandOf } from '../../core/launch/terminal-command';
import type { Project } from '../../core/project/project';
import { Environment } from '../../core/system/environment';
import type { Disposable } from '../../core/system/events';
import { digestOf } from '../../core/system/text';

const CTRL_C = '\x03';
/** Lets an interrupted program end, so that it does not read the next command as its input. */
const INTERRUPT_MS = 200;

/** Runs programs in the user's shell, each in a terminal of its own. */
export class LaunchTerminals implements Disposable {
  private readonly terminals = new Map<string, { terminal: vscode.Terminal; digest: string }>();
  private readonly subscription = vscode.window.onDidCloseTerminal((closed) => {
    for (const [program, { terminal }] of this.terminals)
      if (terminal === closed) this.terminals.delete(program);
  });

  async run({ workspace }: Project, launch: Launch): Promise<vscode.Terminal> {
    const { name, program, cwd, environment, warnings = [] } = launch;
    assertRunsHere(launch, workspace.host);
    const { shell } = vscode.env;
    const { shellPath, line } = terminalCommandOf(launch, shell);
    for (const warning of warnings) workspace.log.warn(warning);
    const behaviour = workspace.settings().get('launchBehavior');
    // A terminal inherits from the editor's process, without what we add for every tool.
    const changes = environment.changesFrom(Environment.of(process.env, process.platform));
    const env = Object.fromEntries(changes.map(([key, value]) => [key, value ?? null]));
    const digest = digestOf([cwd, env, shellPath ?? shell]);

    const last = behaviour === 'newTerminal' ? undefined : this.terminals.get(program);
    if (last && behaviour === 'breakAndReuseTerminal') {
      last.terminal.sendText(CTRL_C, false);
      await sleep(INTERRUPT_MS);
    }
    // A shell that is running cannot be given another environment.
    const terminal =
      last?.digest === digest
        ? last.terminal
        : vscode.window.createTerminal({
            name,
            cwd,
            env,
            shellPath,
            iconPath: new vscode.ThemeIcon('play'),
            isTransient: true,
          });
    this.terminals.set(program, { terminal, digest });
    terminal.sendText(line);
    terminal.show();
    return terminal;
  }

  dispose(): void {
    this.subscription.dispose();
  }
}
