import type * as vscode from 'vscode';
import { combine, type Disposable } from '../../core/system/events';
import type { Services } from '../services';
import { ClangdOffer } from './clangd-offer';
import { CompileCommandsSync } from './compile-commands-sync';
import { CppToolsConnection } from './cpptools-connection';

/** Tells the C/C++ extension and clangd how files are compiled. */
export class IntelliSense implements Disposable {
  private readonly parts: Disposable;

  constructor(services: Services, context: vscode.ExtensionContext) {
    const sync = new CompileCommandsSync(services);
    this.parts = combine(
      sync,
      new ClangdOffer(services, sync, context.workspaceState),
      new CppToolsConnection(services, context.extension.id),
    );
  }

  dispose(): void {
    this.parts.dispose();
  }
}
