import { type Kit, unspecifiedKit } from '../../core/kits/kit';
import { assertFew } from '../../core/matrix/combinations';
import type { Project } from '../../core/project/project';
import {
  allVariants,
  countVariants,
  labelOf,
  type Variant,
  type VariantOption,
} from '../../core/variants/variant';
import { kitItem } from '../kits/kit-picker';
import { pickMany } from '../pick';
import { presetItem } from '../presets/preset-labels';

export function pickKits({ modes: { kits } }: Project, placeholder: string): Promise<Kit[]> {
  const { projectKits, userKits } = kits.catalog;
  const items = [...projectKits, ...userKits, unspecifiedKit].map((kit) => ({
    ...kitItem(kit),
    picked: kit === kits.activeKit,
  }));
  return pickMany(items, placeholder);
}

/** The choices of each option are ticked, and the variants are their product. */
export async function pickVariants({ modes: { kits } }: Project): Promise<Variant[]> {
  const active = kits.activeVariant();
  const options: VariantOption[] = [];
  for (const [index, option] of kits.variants.options().entries()) {
    const items = option.choices.map((choice) => ({
      label: labelOf([choice]),
      description: choice.long,
      value: choice,
      picked: choice.key === active[index]?.key,
    }));
    options.push(
      items.length === 1
        ? option
        : {
            ...option,
            choices: await pickMany(items, `Select the choices of ${option.description ?? option.name}`),
          },
    );
  }
  assertFew(countVariants(options));
  return [...allVariants(options)];
}

export function pickPresets({ modes: { presets } }: Project): Promise<string[]> {
  const active = presets.active('configure');
  return pickMany(
    presets.all('configure').map((preset) => ({ ...presetItem(preset), picked: preset === active })),
    'Select the presets to build',
  );
}
