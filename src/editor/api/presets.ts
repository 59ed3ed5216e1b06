import type * as api from 'vscode-cmake-tools';
import type { Project } from '../../core/project/project';

/** The active preset in the shape of a presets file: with what it inherits, and its main values expanded. */
export function activePresetOf(
  { modes }: Project,
  kind: 'configure' | 'build' | 'test' | 'package',
): api.Preset | undefined {
  const { loaded } = modes.presets.files;
  const name = modes.usesPresets ? modes.presets.active(kind)?.name : undefined;
  if (!loaded || name === undefined) return undefined;

  const { graph, listingEnvironment } = loaded;
  const preset = graph.resolve(kind, name, listingEnvironment);
  const expanded = {
    name,
    isUserPreset: !graph.isShared(preset.origin.place?.file ?? ''),
    environment: Object.fromEntries(
      [...preset.environment].map(([variable, { value }]) => [variable, value ?? null]),
    ),
    ...('targets' in preset && { targets: preset.targets, nativeToolOptions: preset.nativeToolOptions }),
    ...('cache' in preset && {
      binaryDir: preset.binaryDir,
      toolchainFile: preset.cache.get('CMAKE_TOOLCHAIN_FILE')?.value.text,
      installDir: preset.cache.get('CMAKE_INSTALL_PREFIX')?.value.text,
      cacheVariables: Object.fromEntries(
        [...preset.cache].map(
          ([
            entry,
            {
              value: { type, text },
            },
          ]) => [entry, type ? { type, value: text } : text],
        ),
      ),
    }),
  };
  return { ...structuredClone(graph.fieldsOf(kind, name)), ...expanded };
}
