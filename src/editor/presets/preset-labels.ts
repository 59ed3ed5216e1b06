import type { PresetKind, PresetSummary } from '../../core/presets/preset';
import { defaultPresetNames, type PresetMode } from '../../core/project/preset-mode';
import type { PickItem } from '../pick';

export function presetLabel({ name, displayName = '' }: PresetSummary): string {
  return displayName || name;
}

export function activePresetLabel(mode: PresetMode, kind: PresetKind): string {
  const active = mode.active(kind);
  if (active) return presetLabel(active);
  return defaultPresetNames[kind] ? '[Default]' : `No ${kind} preset`;
}

export function presetItem(preset: PresetSummary): PickItem<string> {
  const label = presetLabel(preset);
  const description = [label !== preset.name && preset.name, preset.description].filter(Boolean).join(': ');
  return { label, description, value: preset.name };
}
