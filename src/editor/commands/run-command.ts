import * as vscode from 'vscode';
import type { CommandId } from './catalog';

/** Runs one of our own commands, with its id checked by the compiler. */
export function runCommand(id: CommandId, ...args: unknown[]): Thenable<unknown> {
  return vscode.commands.executeCommand(id, ...args);
}
