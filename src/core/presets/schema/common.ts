import * as z from 'zod';
import { conditionSchema } from './condition';
import { flag, text, textOrTexts, vendor } from './fields';

/** What a preset of any kind has. */
export const identity = {
  name: z.string().min(1).describe('The name for --preset, unique among the presets of this kind.'),
  displayName: text('The name shown in pickers.'),
  description: text('Shown beside the name.'),
  vendor,
};

/** What all but workflows have. */
export const inheritable = {
  ...identity,
  hidden: flag('A hidden preset cannot be selected, only inherited from.'),
  inherits: textOrTexts('The presets to take unset fields from. Earlier ones win.'),
  condition: conditionSchema
    .nullable()
    .optional()
    .describe('When the preset can be used, from version 3 on. null drops an inherited condition.'),
  environment: z
    .record(z.string().min(1), z.string().nullable())
    .optional()
    .describe('Environment variables. null drops an inherited one.'),
};

/** What build, test and package presets have. */
export const dependent = {
  ...inheritable,
  configurePreset: text('The configure preset whose build directory is used.'),
  inheritConfigureEnvironment: flag(
    "Whether the configure preset's environment applies. It does by default.",
  ),
};
