import path from 'node:path';
import * as vscode from 'vscode';
import type { Project } from '../../core/project/project';
import { MissingCMakeError } from '../../core/setup/cmake-program';
import { messageOf, UserError } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import { contains } from '../../core/system/files';
import type { Services } from '../projects/services';

const PROVIDER_WAIT_MS = 30_000;
const PROVIDER_POLL_MS = 2000;

/** Decides when one project configures without being asked: on open, on edit, and when its setup changes. */
export class AutoConfigure implements Disposable {
  private readonly subscriptions: Disposable;
  /** `waiting` lasts while the folder is untrusted or has no CMakeLists.txt. */
  private state: 'waiting' | 'open' = 'waiting';
  /** What kept the last automatic configure from running. It is tried again when that may have been mended. */
  private obstacle: string | undefined;
  private readonly createdAt = performance.now();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
  ) {
    const folder = vscode.Uri.file(project.workspace.folder.path);
    this.subscriptions = combine(
      services.projects.onDidChange(() => this.openIfPossible()),
      project.modes.onDidChangeSetup(() => this.followSetup()),
      project.onDidStartOperation(() => (this.obstacle = undefined)),
      vscode.workspace.onDidSaveTextDocument(
        ({ uri }) => uri.scheme === 'file' && this.followSave(uri.fsPath),
      ),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('cmake', folder) && this.followSettings(),
      ),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && this.retry()),
    );
    this.loadModel();
    this.openIfPossible();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private openIfPossible(): void {
    const { projects } = this.services;
    if (this.state === 'open') return;
    if (vscode.workspace.isTrusted && projects.usable.includes(this.project)) {
      this.state = 'open';
      this.open().catch((error: unknown) => this.services.notifier.report(error));
    }
  }

  private async open(): Promise<void> {
    const { project } = this;
    const { projects, preflight } = this.services;
    await preflight.load(project);
    this.loadModel();
    if (!project.workspace.settings().get('configureOnOpen')) return;

    const hasBeenAsked = projects.all.some((other) => other.selection.values.wasAsked);
    if (!project.modes.current.hasSelection && !hasBeenAsked && project === projects.active) {
      await project.selection.update({ wasAsked: true });
      await preflight.loadAndAsk(project);
      if (project.workspace.settings().get('automaticReconfigure')) return;
    }
    this.configure();
  }

  private followSetup(): void {
    if (this.project.workspace.settings().get('automaticReconfigure')) this.configure();
    this.loadModel();
  }

  private followSettings(): void {
    this.project.noteChange();
    this.loadModel();
    this.retry();
  }

  private followSave(file: string): void {
    const { project } = this;
    project.noteChange(file);
    const mayConfigure =
      project.workspace.settings().get('configureOnEdit') && !this.services.preflight.isSaving;
    if (mayConfigure && this.isCMakeInput(file)) this.configure();
  }

  /** After a failed configure, the model does not list the files that caused it. */
  private isCMakeInput(file: string): boolean {
    const { snapshot, sourceDirectory } = this.project;
    const isCMakeFile = /^CMakeLists\.txt$|\.cmake$/.test(path.basename(file));
    return (isCMakeFile && contains(sourceDirectory, file)) || (snapshot?.inputs.includes(file) ?? false);
  }

  private retry(): void {
    if (this.obstacle !== undefined) this.configure(this.obstacle);
  }

  private configure(knownObstacle?: string): void {
    const { project } = this;
    if (this.state !== 'open' || !project.modes.current.hasSelection) return;
    project.configureIfStale({ isAutomatic: true }).catch((error: unknown) => {
      if (error instanceof MissingCMakeError && this.mayCMakeStillArrive()) {
        this.timer = setTimeout(() => this.configure(), PROVIDER_POLL_MS);
        return;
      }
      if (error instanceof UserError) this.obstacle = error.message;
      if (messageOf(error) !== knownObstacle) this.services.notifier.report(error);
    });
  }

  private mayCMakeStillArrive(): boolean {
    const providers = this.project.workspace.settings().get('cmakeProviderExtensions');
    return (
      performance.now() - this.createdAt < PROVIDER_WAIT_MS &&
      providers.some((id) => vscode.extensions.getExtension(id))
    );
  }

  /** What keeps a model from loading keeps every operation from running too, and is reported then. */
  private loadModel(): void {
    this.project.loadModel().catch((error: unknown) => this.project.workspace.log.debug(messageOf(error)));
  }
}
