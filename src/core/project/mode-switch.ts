import path from 'node:path';
import type { KitManager } from '../kits/kit-manager';
import type { SetupSource } from '../setup/build-setup';
import type { ProjectContext } from '../setup/project-context';
import { Sequence } from '../system/async';
import { messageOf } from '../system/errors';
import { combine, type Disposable, Emitter } from '../system/events';
import { FileWatcher } from '../system/file-watcher';
import { isFile } from '../system/files';
import { KitMode } from './kit-mode';
import type { Mode, SetupChange } from './mode';
import { type PinnedPresets, PresetMode } from './preset-mode';
import type { Selection } from './selection';

/** The one place that decides between kits and presets. It follows the setting and the files as they change. */
export class ModeSwitch implements Disposable {
  readonly kits: KitMode;
  readonly presets: PresetMode;
  current: Mode;

  private readonly setupChanged = new Emitter<SetupChange>();
  readonly onDidChangeSetup = this.setupChanged.event;
  private readonly changed = new Emitter();
  /** The mode changed, or one of its files did. */
  readonly onDidChange = this.changed.event;

  private isDecided = false;
  private readonly presetsFiles: readonly string[];
  private readonly decisions = new Sequence();
  private readonly watcher = new FileWatcher(() => {
    this.refresh().catch((error: unknown) => this.context.workspace.log.debug(messageOf(error)));
  });
  private readonly resources: Disposable;

  constructor(
    private readonly context: ProjectContext,
    selection: Selection,
    kitManager: KitManager,
  ) {
    this.kits = new KitMode(context, selection, kitManager.catalogFor(context.workspace));
    this.presets = new PresetMode(context, selection);
    this.current = this.kits;
    this.presetsFiles = ['CMakePresets.json', 'CMakeUserPresets.json'].map((name) =>
      path.join(context.sourceDirectory, name),
    );
    this.watcher.watch(this.presetsFiles);
    this.resources = combine(
      this.watcher,
      ...[this.kits, this.presets].flatMap((mode) => [
        mode,
        mode.onDidChangeFiles(() => this.changed.fire()),
        mode.onDidChangeSetup((change) => mode === this.current && this.setupChanged.fire(change)),
      ]),
    );
  }

  get usesPresets(): boolean {
    return this.current === this.presets;
  }

  /** The mode that applies now. Its files may still have to be read. */
  decide(): Promise<Mode> {
    return this.decisions.run(async () => {
      const policy = this.context.workspace.settings().get('useCMakePresets');
      const usesPresets =
        policy === 'auto'
          ? (await Promise.all(this.presetsFiles.map(isFile))).includes(true)
          : policy === 'always';
      const { isDecided } = this;
      this.isDecided = true;
      if (usesPresets === this.usesPresets) return this.current;

      this.current = usesPresets ? this.presets : this.kits;
      if (!usesPresets) this.presets.files.pause();
      this.watcher.lookAgainSoon();
      this.changed.fire();
      if (isDecided) this.setupChanged.fire('details');
      return this.current;
    });
  }

  async refresh(): Promise<void> {
    await (await this.decide()).refresh();
  }

  /** Presets named by a task are ignored while kits are in use, so that one tasks.json serves both. */
  async sourceFor(pinned: PinnedPresets | undefined): Promise<SetupSource> {
    const mode = await this.decide();
    return pinned && mode === this.presets ? this.presets.pinned(pinned) : mode;
  }

  dispose(): void {
    this.resources.dispose();
  }
}
