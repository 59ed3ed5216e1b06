import { holds } from './conditions';
import { originOf } from './definitions';
import type { MergedPreset } from './inheritance';
import { unlessEmpty } from './kinds/arguments';
import { buildDetails } from './kinds/build';
import { configureDetails } from './kinds/configure';
import { packageDetails } from './kinds/package';
import { testDetails } from './kinds/test';
import { TextError, VendorMacro } from './macros';
import type { PresetKind, PresetsByKind, PresetSummary } from './preset';
import { PresetScope, type Surroundings } from './preset-scope';

export type Evaluation<K extends PresetKind> =
  | { readonly state: 'usable'; readonly preset: PresetsByKind[K] }
  | { readonly state: 'hidden' | 'disabled' }
  | { readonly state: 'foreign' | 'broken'; readonly error: TextError };

const resolvers: { [K in PresetKind]: (preset: MergedPreset<K>, scope: PresetScope) => PresetsByKind[K] } = {
  configure: (preset, scope) => ({
    ...summaryOf(preset),
    generator: unlessEmpty(preset.fields.generator),
    ...configureDetails(preset, scope),
  }),
  build: (preset, scope) => ({ ...dependentSummaryOf(preset), ...buildDetails(preset, scope) }),
  test: (preset, scope) => ({ ...dependentSummaryOf(preset), ...testDetails(preset, scope) }),
  package: (preset, scope) => ({ ...dependentSummaryOf(preset), ...packageDetails(preset, scope) }),
  workflow: (preset) => ({
    ...summaryOf(preset),
    configurePreset: preset.fields.steps[0]?.name,
    steps: preset.fields.steps.map(({ type, name }) => ({ kind: type, name })),
  }),
};

/** CMake expands hidden and disabled presets too, and refuses the files for a bad macro in any. */
export function evaluate<K extends PresetKind>(
  merged: MergedPreset<K>,
  surroundings: Surroundings,
): Evaluation<K> {
  const scope = new PresetScope(merged, surroundings);
  try {
    // The order is CMake's. It matters, because nothing after a vendor's macro is looked at.
    scope.environment();
    const isEnabled = holds(merged.fields.condition ?? true, scope.expand, surroundings.regexes);
    const preset = resolvers[merged.kind](merged, scope);
    if (merged.fields.hidden) return { state: 'hidden' };
    return isEnabled ? { state: 'usable', preset } : { state: 'disabled' };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return { state: error instanceof VendorMacro ? 'foreign' : 'broken', error };
  }
}

function summaryOf(preset: MergedPreset): PresetSummary {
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

function dependentSummaryOf(preset: MergedPreset): PresetSummary & { configurePreset: string } {
  return { ...summaryOf(preset), configurePreset: preset.fields.configurePreset ?? '' };
}
