import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { StubAddress } from '../../core/launch/debug-stub';
import { type StubRequest, StubServer } from '../../core/launch/stub-server';
import { UserError } from '../../core/system/errors';

const POLL_MS = 20;
const ATTEMPTS = 250;

export interface OpenStub {
  readonly address: StubAddress;
  /** Ends the program. Its output stays in the terminal. */
  close(): Promise<void>;
}

/** Lends a terminal to each program behind a stub. Through a pipe, it would hold its output back until it ends. */
export class StubTerminals {
  private readonly free = new Set<vscode.Terminal>();

  async open(request: Omit<StubRequest, 'terminal'>): Promise<OpenStub> {
    const terminal = [...this.free].find(({ exitStatus }) => !exitStatus) ?? idleTerminal();
    this.free.delete(terminal);
    terminal.show(true);
    try {
      const server = await StubServer.start({ ...request, terminal: await deviceOf(terminal) });
      const closing = vscode.window.onDidCloseTerminal((closed) => closed === terminal && server.dispose());
      const close = async (): Promise<void> => {
        closing.dispose();
        await server.dispose();
        this.free.add(terminal);
      };
      return { address: server.address, close };
    } catch (error) {
      this.free.add(terminal);
      throw error;
    }
  }
}

/** Its own process reads nothing, so what is typed reaches the program. */
function idleTerminal(): vscode.Terminal {
  return vscode.window.createTerminal({
    name: 'CMake Debug',
    shellPath: '/bin/sh',
    shellArgs: ['-c', 'exec sleep 2147483647'],
    iconPath: new vscode.ThemeIcon('debug'),
    isTransient: true,
  });
}

/** Stubs are used only on Linux. A process that has just started may not have its terminal yet. */
async function deviceOf(terminal: vscode.Terminal): Promise<string> {
  const pid = await terminal.processId;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const device = await fs.readlink(`/proc/${pid}/fd/1`).catch(() => '');
    if (device.startsWith('/dev/pts/')) return device;
    await sleep(POLL_MS);
  }
  throw new UserError('The terminal for the program did not open. Check that VS Code can open terminals.');
}
