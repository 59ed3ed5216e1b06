import { isObject } from '../documents/validation';
import type { PresetKind, PresetSummary } from '../presets/preset';
import type { PresetGraph } from '../presets/preset-graph';
import type { Environment } from '../system/environment';

const VENDOR_KEY = 'microsoft.com/VisualStudioSettings/CMake/1.0';
const hostNames: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'windows',
  darwin: 'macos',
  linux: 'linux',
};

export type UsablePresets = Readonly<Record<PresetKind, readonly PresetSummary[]>>;

/** CMake's lists, less the configure presets for another `hostOS`, and the presets that need one left out. */
export function usablePresets(graph: PresetGraph, environment: Environment): UsablePresets {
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
