import * as vscode from 'vscode';
import type { Snapshot } from '../../core/driver/snapshot';
import { assertUsable } from '../../core/project/lists-file';
import type { Project } from '../../core/project/project';
import { CancelledError, UserError } from '../../core/system/errors';
import type { Log } from '../../core/system/log';
import type { Notifier } from '../output/notifier';
import type { SetupPrompt } from '../projects/setup-prompt';

/** What the editor does before it queues an operation: it asks for what is missing, and saves files. */
export class Preflight {
  private saving: Promise<void> | undefined;

  constructor(
    private readonly setupPrompt: SetupPrompt,
    private readonly log: Log,
    private readonly notifier: Notifier,
  ) {}

  /** Saves of ours are followed by an operation, so they need not start a configure of their own. */
  get isSaving(): boolean {
    return this.saving !== undefined;
  }

  async ensureSelected(project: Project): Promise<void> {
    if (project.modes.current.isReady) return;
    await assertUsable(project);
    await this.setupPrompt.ensure(project);
  }

  /** Rejects with a `CancelledError` if the project's operations are cancelled meanwhile. */
  async prepare(project: Project): Promise<void> {
    const { cancellations } = project;
    await this.ensureSelected(project);
    await this.saveFiles(project);
    if (project.cancellations !== cancellations) throw new CancelledError();
  }

  /** The project's model. It configures only if there is none, or none that `isEnough`. */
  async modelOf(project: Project, isEnough: (snapshot: Snapshot) => boolean = () => true): Promise<Snapshot> {
    await project.whenConfigureEnds();
    // Without a configure preset there is no build directory to read. Preparing asks for one.
    const loaded = project.modes.current.isReady
      ? await project.loadModel()
      : await project.loadModel().catch(() => undefined);
    if (loaded && isEnough(loaded)) return loaded;
    await this.prepare(project);
    await project.run({ steps: [{ kind: 'update' }], mayComeFromTask: true });
    if (project.snapshot) return project.snapshot;
    throw new UserError('The project has no targets until it configures without errors. See the output.', {
      kind: 'showOutput',
    });
  }

  async saveFiles(project: Project): Promise<void> {
    const settings = project.workspace.settings();
    if (!settings.get('saveBeforeBuild') || unsavedDocuments().length === 0) return;
    // A save that is under way may have begun before the latest edit.
    if (this.saving) await this.saving;
    await (this.saving ??= saveAll().finally(() => (this.saving = undefined)));

    const names = unsavedDocuments().map((document) => vscode.workspace.asRelativePath(document.uri));
    if (names.length === 0) return;
    const message = `Could not save ${names.join(', ')}. CMake uses what is on disk.`;
    this.log.warn(message);
    if (settings.get('showNotAllDocumentsSavedQuestion')) void this.notifier.show('warning', message);
  }
}

function unsavedDocuments(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter((document) => document.isDirty && !document.isUntitled);
}

async function saveAll(): Promise<void> {
  await Promise.allSettled(unsavedDocuments().map(async (document) => document.save()));
}
