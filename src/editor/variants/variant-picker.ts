import {
  allVariants,
  type Choice,
  countVariants,
  labelOf,
  type Variant,
  type VariantOption,
} from '../../core/variants/variant';
import { pick } from '../pick';

const MAX_LISTED = 200;

/** Lists every combination while they are few, and asks option by option beyond that. */
export function pickVariant(options: readonly VariantOption[], current: Variant): Promise<Variant> {
  return countVariants(options) <= MAX_LISTED ? pickWhole(options, current) : pickByOption(options, current);
}

function pickWhole(options: readonly VariantOption[], current: Variant): Promise<Variant> {
  const variants = [...allVariants(options)];
  const items = variants.map((variant) => ({
    label: labelOf(variant),
    description: variant.flatMap((choice) => choice.long ?? []).join(' + '),
    value: variant,
  }));
  return pick(items, {
    placeholder: 'Select a variant',
    current: variants.find((variant) => variant.every((choice, index) => choice.key === current[index]?.key)),
  });
}

async function pickByOption(options: readonly VariantOption[], current: Variant): Promise<Variant> {
  const chosen: Choice[] = [];
  for (const [index, { name, description, choices, defaultChoice }] of options.entries()) {
    const items = choices.map((choice) => ({ label: choice.short, description: choice.long, value: choice }));
    const question = {
      title: `Select a variant: ${name} (${index + 1} of ${options.length})`,
      placeholder: description ?? name,
      current: choices.find((choice) => choice.key === current[index]?.key),
    };
    chosen.push(choices.length === 1 ? defaultChoice : await pick(items, question));
  }
  return chosen;
}
