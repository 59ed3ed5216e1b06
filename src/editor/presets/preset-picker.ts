import type { PresetKind, PresetSummary } from '../../core/presets/preset';
import { defaultPresetNames } from '../../core/project/preset-mode';
import type { Project } from '../../core/project/project';
import { baseNameOf } from '../../core/setup/generator';
import { pick, type PickItem, separator } from '../pick';
import { addPreset } from './add-preset';
import { presetItem } from './preset-labels';

/** Resolves to the name of the chosen preset, which may be one that the user has just added. */
export async function pickPreset(project: Project, kind: PresetKind, signal?: AbortSignal): Promise<string> {
  const mode = project.modes.presets;
  await mode.refresh();
  mode.files.require();
  const defaultName = defaultPresetNames[kind];
  const items: PickItem<string | false>[] = [
    ...(defaultName
      ? [{ label: '[Default]', description: 'No preset, and no options', value: defaultName }]
      : []),
    ...(await withKnownGenerator(project, mode.offered(kind))).map(presetItem),
    separator(''),
    { label: '[Add a new preset]', value: false },
  ];
  const placeholder = `Select a ${kind} preset for ${project.name}`;
  return (
    (await pick(items, { placeholder, current: mode.active(kind)?.name ?? defaultName, signal })) ||
    addPreset(project, kind)
  );
}

/** CMake's own list leaves out the presets whose generator it does not have. */
async function withKnownGenerator(
  project: Project,
  presets: readonly PresetSummary[],
): Promise<readonly PresetSummary[]> {
  const known = await project.modes.presets.knownGenerators();
  return presets.filter(({ generator }) => !known || !generator || known.has(baseNameOf(generator)));
}
