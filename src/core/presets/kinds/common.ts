import * as z from 'zod';
import { conditionSchema } from '../conditions';
import { originOf } from '../definitions';
import type { MergedPreset } from '../inheritance';
import type { DependentPreset, PresetSummary } from '../preset';
import type { PresetScope } from '../preset-scope';
import { boolean, text, textOrTexts, vendor } from '../schema-fields';

/** What a preset of any kind has. */
export const commonFields = {
  name: z.string().min(1).describe('The name for --preset, unique among the presets of this kind.'),
  displayName: text('The name shown in pickers.'),
  description: text('Shown beside the name.'),
  vendor,
};

/** What all but workflows have. */
export const inheritableFields = {
  ...commonFields,
  hidden: boolean('A hidden preset cannot be selected, only inherited from.'),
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

/** What build, test and package presets have, since they depend on a configure preset. */
export const dependentFields = {
  ...inheritableFields,
  configurePreset: text('The configure preset whose build directory is used.'),
  inheritConfigureEnvironment: boolean(
    "Whether the configure preset's environment applies. It does by default.",
  ),
};

export function summaryOf(preset: MergedPreset): PresetSummary {
  const { name, displayName, description, vendor = {} } = preset.fields;
  return {
    kind: preset.kind,
    name,
    displayName: unlessEmpty(displayName),
    description: unlessEmpty(description),
    origin: originOf(preset),
    vendor,
  };
}

export function resolveDependentPreset(preset: MergedPreset, scope: PresetScope): DependentPreset {
  const { configurePreset = '' } = preset.fields;
  return { ...summaryOf(preset), configurePreset, environment: scope.environment() };
}

type Value = string | number | undefined;

/** `--flag`, if it is wanted. */
export function flag(name: string, isWanted: boolean | undefined): string[] {
  return isWanted ? [name] : [];
}

/** One of two flags, or neither for a field that is not set. */
export function either(on: string, off: string, isOn: boolean | undefined): string[] {
  return isOn === undefined ? [] : [isOn ? on : off];
}

/** `--option value`, unless the value is empty. */
export function option(name: string, value: Value): string[] {
  return value === undefined || value === '' ? [] : [name, String(value)];
}

/** `--option=value`, unless the value is empty. */
export function joinedOption(name: string, value: Value): string[] {
  return value === undefined || value === '' ? [] : [`${name}=${value}`];
}

/** In presets, an empty text means the same as none. */
export function unlessEmpty(text: string | undefined): string | undefined {
  return text === '' ? undefined : text;
}
