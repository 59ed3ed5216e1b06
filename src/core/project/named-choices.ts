// Kits, variants and presets by the names that people and programs give.
import { type Kit, kitLabel, unspecifiedKit } from '../kits/kit';
import { UnknownNameError } from '../system/errors';
import { labelOf, type Variant, variantLabelled } from '../variants/variant';
import type { Project } from './project';

export function kitNamed({ modes }: Project, name: string): Kit {
  const { catalog } = modes.kits;
  const kit = catalog.find(name) ?? (name === kitLabel(unspecifiedKit.name) ? unspecifiedKit : undefined);
  if (kit) return kit;
  const known = [...catalog.projectKits, ...catalog.userKits, unspecifiedKit].map((other) => other.name);
  throw new UnknownNameError(`There is no kit named "${name}". The kits are: ${known.join(', ')}.`, {
    kind: 'scanForKits',
  });
}

export function variantNamed({ modes, name }: Project, label: string): Variant {
  const options = modes.kits.variants.options();
  const variant = variantLabelled(options, label);
  if (variant) return variant;
  const choices = options.map((option) => option.choices.map((choice) => choice.short).join(' | '));
  throw new UnknownNameError(
    `${name} has no variant "${label}". A label such as "${labelOf(modes.kits.activeVariant())}" is made of (${choices.join(') + (')}).`,
  );
}
