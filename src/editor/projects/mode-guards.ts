import type { KitMode } from '../../core/project/kit-mode';
import type { PresetMode } from '../../core/project/preset-mode';
import type { Project } from '../../core/project/project';
import { openSetting, UserError } from '../../core/system/errors';

const remedy = openSetting('cmake.useCMakePresets');

/** The palette hides the commands of the other mode, but key bindings and programs still reach them. */
export async function kitModeOf({ modes, name }: Project): Promise<KitMode> {
  if ((await modes.decide()) === modes.kits) return modes.kits;
  throw new UserError(
    `${name} uses presets, so kits and variants do not apply. To use them, set cmake.useCMakePresets to "never".`,
    remedy,
  );
}

/** With its files read. */
export async function presetModeOf({ modes, name }: Project): Promise<PresetMode> {
  if ((await modes.decide()) === modes.presets) {
    await modes.presets.refresh();
    return modes.presets;
  }
  throw new UserError(
    `${name} does not use presets. Add a CMakePresets.json, or check cmake.useCMakePresets.`,
    remedy,
  );
}
