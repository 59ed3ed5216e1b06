import * as vscode from 'vscode';
import type { SourceLine } from '../../core/testing/test-case';

/** `line` counts from 1. */
export function startOfLine(line: number): vscode.Position {
  return new vscode.Position(Math.max(0, line - 1), 0);
}

export function locationOf({ file, line }: SourceLine): vscode.Location {
  return new vscode.Location(vscode.Uri.file(file), startOfLine(line));
}
