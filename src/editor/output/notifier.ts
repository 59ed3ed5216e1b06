import * as vscode from 'vscode';
import { CancelledError, messageOf, type Remedy, UserError } from '../../core/system/errors';
import { runCommand } from '../commands/run-command';
import type { Output } from './output';

interface Button extends vscode.MessageItem {
  run(): unknown;
}

/** Tells the user what went wrong, with a button for the fix. Nothing ever waits for the answer. */
export class Notifier {
  /** Callers that shared one operation all get the same error. */
  private readonly reported = new WeakSet<Error>();

  constructor(private readonly output: Output) {}

  /** `folder` is the project that a button should act on, where that may not be the active one. */
  report(error: unknown, folder?: string): void {
    if (error instanceof CancelledError || (error instanceof Error && this.reported.has(error))) return;
    if (error instanceof Error) this.reported.add(error);

    const isExpected = error instanceof UserError;
    const message = isExpected
      ? error.message
      : `CMake Workbench met an unexpected error: ${messageOf(error)}`;
    this.output.error(message);
    if (!isExpected && error instanceof Error) this.output.debug(String(error.stack));
    const remedy = isExpected ? error.remedy : ({ kind: 'showOutput' } as const);
    const buttons = remedy ? [this.buttonFor(remedy, folder)] : [];
    void vscode.window.showErrorMessage(asPlainText(message), ...buttons).then((button) => button?.run());
  }

  private buttonFor(remedy: Remedy, folder: string | undefined): Button {
    const { executeCommand } = vscode.commands;
    switch (remedy.kind) {
      case 'openSetting':
        return {
          title: 'Open Setting',
          run: () => executeCommand('workbench.action.openSettings', remedy.setting),
        };
      case 'selectKit':
        return { title: 'Select a Kit', run: () => runCommand('cmake.selectKit', folder) };
      case 'selectPreset':
        return {
          title: 'Select Configure Preset',
          run: () => runCommand('cmake.selectConfigurePreset', folder),
        };
      case 'scanForKits':
        return { title: 'Scan for Kits', run: () => runCommand('cmake.scanForKits') };
      case 'cleanConfigure':
        return {
          title: 'Delete Cache and Reconfigure',
          run: () => runCommand('cmake.cleanConfigure', folder),
        };
      case 'trustWorkspace':
        return { title: 'Manage Workspace Trust', run: () => executeCommand('workbench.trust.manage') };
      case 'showOutput':
        return { title: 'Show Output', run: () => this.output.show() };
    }
  }
}

/** Messages quote the workspace's files, and a notification would turn `[text](command:…)` into a link. */
function asPlainText(message: string): string {
  return message.replaceAll('](', '] (');
}
