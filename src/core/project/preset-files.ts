import { describeLocation } from '../documents/document';
import type { PresetGraph } from '../presets/preset-graph';
import { readPresets } from '../presets/read-presets';
import type { Problem } from '../problems/problem';
import { extendScope } from '../settings/expansion';
import { LayeredEnvironment } from '../settings/layered-environment';
import { withSetting, withSharedSettings } from '../setup/preset-environment';
import { type ProjectContext, projectScope } from '../setup/project-context';
import { Sequence } from '../system/async';
import { digestOf } from '../system/digest';
import type { Environment } from '../system/environment';
import { messageOf, UserError } from '../system/errors';
import { type Disposable, Emitter } from '../system/events';
import { FileWatcher } from '../system/file-watcher';
import { stampOf } from '../system/files';
import { type UsablePresets, usablePresets } from './usable-presets';

export interface LoadedPresets {
  readonly graph: PresetGraph;
  readonly usable: UsablePresets;
  /** The files have a mistake now, and `graph` is what they last said. */
  readonly isOutdated: boolean;
  /** Includes and conditions were evaluated in it. */
  readonly listingEnvironment: Environment;
}

/** Keeps up with a project's presets files, and with every file that they include. */
export class PresetFiles implements Disposable {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;

  loaded: LoadedPresets | undefined;
  problems: readonly Problem[] = [];
  private files: readonly string[] = [];
  private stamp: string | undefined;
  private readonly reads = new Sequence();
  private readonly watcher = new FileWatcher(() => {
    this.refresh().catch((error: unknown) => this.context.workspace.log.debug(messageOf(error)));
  });

  constructor(private readonly context: ProjectContext) {}

  /** Throws while there is no good state to fall back on. */
  require(): LoadedPresets {
    if (this.loaded) return this.loaded;
    const error = this.problems.find((problem) => problem.severity === 'error');
    throw new UserError(
      error ? `Mend ${describeLocation(error)}: ${error.message}` : 'The presets have not been read yet.',
    );
  }

  async refresh(signal?: AbortSignal): Promise<void> {
    const { workspace, sourceDirectory } = this.context;
    const settings = workspace.settings();
    // Which preset is active is not known yet, so what it would answer is empty for now.
    const scope = extendScope(projectScope(this.context, signal), {
      variables: { presetName: () => '', generator: () => '', buildType: () => '' },
    });
    const shared = await withSharedSettings(new LayeredEnvironment(workspace.host.environment), {
      ...this.context,
      settings,
      scope,
      signal,
    });
    const environment = await withSetting(shared, 'configureEnvironment', { settings, scope }).evaluate();
    const allowComments = settings.get('allowCommentsInPresetsFile');
    const allowUnsupportedVersions = settings.get('allowUnsupportedPresetsVersions');
    const stampNow = async (): Promise<string> =>
      digestOf([
        environment.toRecord(),
        allowComments,
        allowUnsupportedVersions,
        this.files,
        await Promise.all(this.files.map(stampOf)),
      ]);

    await this.reads.run(async () => {
      // Reading tells which files there are, so this goes round until a reading has seen no change.
      const before = this.stamp;
      for (let stamp = await stampNow(); stamp !== this.stamp; stamp = await stampNow()) {
        const { files, problems, presets } = await readPresets({
          sourceDirectory,
          environment,
          allowComments,
          allowUnsupportedVersions,
        });
        const graph = presets ?? this.loaded?.graph;
        this.loaded = graph && {
          graph,
          usable: usablePresets(graph, environment),
          isOutdated: !presets,
          listingEnvironment: environment,
        };
        [this.files, this.problems, this.stamp] = [files, problems, stamp];
      }
      if (this.stamp === before) return;
      this.watcher.watch(this.files);
      this.watcher.lookAgainSoon();
      this.changed.fire();
    });
  }

  /** While presets are not in use, their setup script must not run. */
  pause(): void {
    this.watcher.watch([]);
    this.stamp = undefined;
  }

  dispose(): void {
    this.watcher.dispose();
  }
}
