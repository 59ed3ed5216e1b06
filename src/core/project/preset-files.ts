import { describeLocation } from '../documents/document';
import { isObject } from '../documents/validation';
import type { PresetKind, PresetSummary } from '../presets/preset';
import type { PresetGraph } from '../presets/preset-graph';
import { readPresets } from '../presets/read-presets';
import type { Problem } from '../problems/problem';
import { extendScope } from '../settings/expansion';
import { LayeredEnvironment, settingLayer } from '../settings/layered-environment';
import { withSharedSettings } from '../setup/preset-environment';
import type { PresetSources } from '../setup/preset-resolution';
import { type ProjectContext, projectScope } from '../setup/project-context';
import { Sequence } from '../system/async';
import type { Environment } from '../system/environment';
import { messageOf, UserError } from '../system/errors';
import { type Disposable, Emitter } from '../system/events';
import { FileWatcher } from '../system/file-watcher';
import { stampOf } from '../system/files';
import { digestOf } from '../system/text';

export interface LoadedPresets extends PresetSources {
  readonly usable: UsablePresets;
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
    const environment = await shared
      .withWritten(settingLayer(settings, 'configureEnvironment'), scope)
      .evaluate();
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

const VENDOR_KEY = 'microsoft.com/VisualStudioSettings/CMake/1.0';
const hostNames: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'windows',
  darwin: 'macos',
  linux: 'linux',
};

type UsablePresets = Readonly<Record<PresetKind, readonly PresetSummary[]>>;

/** CMake's lists, less the configure presets for another `hostOS`, and the presets that need one left out. */
function usablePresets(graph: PresetGraph, environment: Environment): UsablePresets {
  const configure = graph
    .list('configure', environment)
    .filter((preset) => isForHost(preset, environment.platform));
  const names = new Set(configure.map((preset) => preset.name));
  const dependent = (kind: PresetKind): PresetSummary[] =>
    graph.list(kind, environment).filter((preset) => names.has(preset.configurePreset ?? ''));
  return {
    configure,
    build: dependent('build'),
    test: dependent('test'),
    package: dependent('package'),
    workflow: dependent('workflow'),
  };
}

function isForHost({ vendor }: PresetSummary, platform: NodeJS.Platform): boolean {
  const settings = vendor[VENDOR_KEY];
  const systems = isObject(settings) ? [settings.hostOS ?? []].flat() : [];
  return (
    systems.length === 0 ||
    systems.some((system) => typeof system === 'string' && system.toLowerCase() === hostNames[platform])
  );
}
