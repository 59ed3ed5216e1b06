import type { PresetSummary } from '../../core/presets/preset';
import type { PickItem } from '../pick';

export function presetLabel({ name, displayName = '' }: PresetSummary): string {
  return displayName || name;
}

export function presetItem(preset: PresetSummary): PickItem<string> {
  const label = presetLabel(preset);
  const description = [label !== preset.name && preset.name, preset.description].filter(Boolean).join(': ');
  return { label, description, value: preset.name };
}
