import { readRecord } from '../core/driver/configure-record';
import { type Kit, unspecifiedKit } from '../core/kits/kit';
import { assertUsable } from '../core/project/lists-file';
import { kitNamed, variantNamed } from '../core/project/named-choices';
import type { Project } from '../core/project/project';
import { messageOf } from '../core/system/errors';
import { variantLabelled } from '../core/variants/variant';
import { UsageError } from './call';
import { reportMistakes, type Session } from './session';

/** Reads the files of the mode that applies. */
export async function loadProject({ project, kitManager, call, screen }: Session): Promise<void> {
  await assertUsable(project).catch((error: unknown) => {
    throw new UsageError(`${messageOf(error)} Or give --folder.`);
  });
  const { modes } = project;
  await modes.refresh();
  // On a new machine, as in CI, a kit that the scan would find has to be found first.
  if (call.kits.some((name) => !modes.kits.catalog.find(name)))
    await kitManager.scanIfNeverScanned(project.workspace);
  reportMistakes(modes.current.problems, screen);
}

/** Selects what the flags name. What they leave open is taken from the build directory's last configure. */
export async function select(session: Session): Promise<void> {
  await loadProject(session);
  await (session.project.modes.usesPresets ? selectPreset(session) : selectKitAndVariant(session));
}

/** With no kit named: the project's only one, or else CMake's own choice. */
export function defaultKit({ modes }: Project): Kit {
  const [only, second] = modes.kits.catalog.projectKits;
  return only && !second ? only : unspecifiedKit;
}

async function selectKitAndVariant({
  project,
  call: {
    kits: [kitName],
    variants: [label],
  },
}: Session): Promise<void> {
  const mode = project.modes.kits;
  if (label !== undefined) await mode.selectVariant(variantNamed(project, label));
  if (kitName !== undefined) await mode.selectKit(kitNamed(project, kitName));
  else await project.selection.update({ kit: defaultKit(project).name });

  const last = (await readRecord((await project.locate()).buildDirectory))?.selection;
  const variant =
    label === undefined && last?.variant !== undefined
      ? variantLabelled(mode.variants.options(), last.variant)
      : undefined;
  if (variant) await mode.selectVariant(variant);
  if (kitName === undefined && last?.kit !== undefined)
    await project.selection.update({ kit: kitNamed(project, last.kit).name });
}

async function selectPreset({ project, call }: Session): Promise<void> {
  const mode = project.modes.presets;
  mode.files.require();
  const names = mode.all('configure').map((preset) => preset.name);
  const name = call.presets[0] ?? (names.length === 1 ? names[0] : undefined);
  if (name === undefined)
    throw new UsageError(
      `Give --preset, or --kit to do without presets. The configure presets are: ${names.join(', ') || 'none'}.`,
    );

  // As with "cmake --build --preset" and "ctest --preset", the name is first of the command's own kind.
  const kinds = (['build', 'test'] as const).filter(
    (kind) => call.command === kind || call.command === 'test',
  );
  const matching = kinds.filter((kind) => mode.all(kind).some((preset) => preset.name === name));
  for (const kind of matching.length > 0 ? matching : (['configure'] as const)) await mode.select(kind, name);
}
