import * as vscode from 'vscode';
import { databaseExportsOf } from '../../core/intellisense/database-exports';
import { DatabaseWriter } from '../../core/intellisense/database-writer';
import { Sequence } from '../../core/system/async';
import { messageOf } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import type { Services } from '../services';
import { onDidChangeAnyProject } from './project-changes';

/** Keeps the files of `cmake.copyCompileCommands` and `cmake.mergedCompileCommands` up to date. */
export class CompileCommandsSync implements Disposable {
  private readonly writer: DatabaseWriter;
  private readonly updates = new Sequence();
  private readonly subscriptions: Disposable;
  /** A mistake in the settings is met at every update, but told once. */
  private readonly reported = new Set<string>();

  constructor(private readonly services: Services) {
    this.writer = new DatabaseWriter(services.output);
    this.subscriptions = combine(
      onDidChangeAnyProject(services.projects, () => void this.update()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!event.affectsConfiguration('cmake')) return;
        this.reported.clear();
        void this.update();
      }),
    );
  }

  /** It reports its failures, and never rejects. */
  update(): Promise<void> {
    const { projects } = this.services;
    const report = (error: unknown): void => this.report(error);
    return this.updates
      .run(async () => {
        for (const request of await databaseExportsOf(projects.usable, projects.active))
          await this.writer.update(request).catch(report);
      })
      .catch(report);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private report(error: unknown): void {
    if (!this.reported.has(messageOf(error))) this.services.notifier.report(error);
    this.reported.add(messageOf(error));
  }
}
