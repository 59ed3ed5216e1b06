import type { KitManager } from '../../core/kits/kit-manager';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import { pickKit } from '../kits/kit-picker';
import type { Notifier } from '../output/notifier';
import { pickPreset } from '../presets/preset-picker';

/** Asks for a project's kit or configure preset. Whoever needs the answer while the picker is open shares it. */
export class SetupPrompt {
  private readonly open = new Map<Project, Promise<void>>();

  constructor(
    private readonly kitManager: KitManager,
    private readonly notifier: Notifier,
  ) {}

  /** Resolves once something is selected. Rejects with a `CancelledError` if the user selects nothing. */
  async ensure(project: Project): Promise<void> {
    await this.load(project);
    if (!project.modes.current.isReady) await this.ask(project);
  }

  /** Reads what there is to choose from. An only configure preset leaves nothing to ask. */
  async load(project: Project): Promise<void> {
    const { modes } = project;
    if ((await modes.decide()) === modes.kits) {
      await modes.kits.refresh();
      // A project that has its kit need not wait for a first scan.
      const loading = this.loadKits(project);
      if (modes.kits.isReady) loading.catch((error: unknown) => this.notifier.report(error));
      else await loading;
      return;
    }
    await modes.presets.refresh();
    const [only, ...others] = modes.presets.offered('configure');
    if (only && others.length === 0 && !modes.presets.hasSelection)
      await modes.presets.select('configure', only.name, { isByUser: false });
  }

  /** A failed first scan is reported, but the project's own kits are still of use. */
  async loadKits({ workspace, modes }: Project): Promise<void> {
    if (workspace.host.isTrusted) {
      await this.kitManager
        .scanIfNeverScanned(workspace)
        .catch((error: unknown) => this.notifier.report(error));
    }
    await modes.kits.refresh();
  }

  ask(project: Project): Promise<void> {
    const question = this.open.get(project) ?? this.askOnce(project).finally(() => this.open.delete(project));
    this.open.set(project, question);
    return question;
  }

  private async askOnce(project: Project): Promise<void> {
    const { modes } = project;
    // A program may answer for the user, through cmake.setKitByName or cmake.setConfigurePreset.
    const answered = new AbortController();
    const subscription = modes.onDidChangeSetup((change) => change === 'toolchain' && answered.abort());
    const signal = AbortSignal.any([answered.signal, project.lifetime]);
    try {
      if (modes.usesPresets)
        await modes.presets.select('configure', await pickPreset(project, 'configure', signal));
      else await modes.kits.selectKit(await pickKit(project, signal));
    } catch (error) {
      if (!(error instanceof CancelledError && answered.signal.aborted)) throw error;
    } finally {
      subscription.dispose();
    }
  }
}
