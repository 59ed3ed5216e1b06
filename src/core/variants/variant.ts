import * as z from 'zod';
import { looseText } from '../documents/validation';
import { cacheValueSchema } from '../settings/cache-entries';
import type { Origin } from '../settings/origin';

const SEPARATOR = ' + ';

const text = (description: string): z.ZodOptional<typeof looseText> =>
  looseText.optional().describe(description);

const effectsSchema = z.object({
  buildType: text('The build type, such as Debug or Release.'),
  linkage: z.enum(['static', 'shared']).optional().describe('Sets BUILD_SHARED_LIBS.'),
  settings: z.record(z.string(), cacheValueSchema).nullish().describe('Cache entries to set.'),
  env: z.record(z.string(), looseText).nullish().describe('Environment variables to set.'),
  generator: text('The generator to use.'),
  toolset: text("The generator's toolset (-T)."),
});

/** What a choice does to the build. */
type ChoiceEffects = z.output<typeof effectsSchema>;

export const optionSchema = z.object({
  default: text('The key of the choice that is active at first.'),
  description: text('What this option is about.'),
  choices: z
    .record(
      z.string(),
      effectsSchema.extend({
        short: text("This choice's part of the variant's label."),
        long: text('A description for the picker.'),
      }),
    )
    .describe('The choices, by key.'),
});

/** The original format, whose choices stand directly in the option. */
export const originalOptionSchema = z
  .object({
    default$: text('The key of the choice that is active at first.'),
    description$: text('What this option is about.'),
  })
  .catchall(
    effectsSchema.extend({
      oneWordSummary$: text("This choice's part of the variant's label."),
      description$: text('A description for the picker.'),
    }),
  );

export interface Choice extends Readonly<ChoiceEffects> {
  /** The name of the option that it belongs to. */
  readonly option: string;
  readonly key: string;
  readonly short: string;
  readonly long?: string;
  readonly origin: Origin;
}

export interface VariantOption {
  readonly name: string;
  readonly description?: string;
  readonly choices: readonly Choice[];
  readonly defaultChoice: Choice;
}

/** One choice for each option, in file order. */
export type Variant = readonly Choice[];

/** The key of the chosen choice for each option's name: the form in which a variant is remembered. */
export type VariantKeys = Readonly<Record<string, string>>;

export function labelOf(variant: Variant): string {
  return variant.map((choice) => choice.short).join(SEPARATOR);
}

export function keysOf(variant: Variant): VariantKeys {
  return Object.fromEntries(variant.map((choice) => [choice.option, choice.key]));
}

/** The last choice that says something about `effect`, which is the one that counts. */
export function decidingChoice(variant: Variant, effect: keyof ChoiceEffects): Choice | undefined {
  return variant.findLast((choice) => choice[effect] !== undefined);
}

/** An option that `keys` does not cover, or whose choice is gone, takes its default. */
export function variantFor(options: readonly VariantOption[], keys: VariantKeys = {}): Variant {
  return options.map(
    (option) => option.choices.find((choice) => choice.key === keys[option.name]) ?? option.defaultChoice,
  );
}

export function countVariants(options: readonly VariantOption[]): number {
  return options.reduce((count, option) => count * option.choices.length, 1);
}

/** The cartesian product, made one variant at a time. The last option changes fastest. */
export function* allVariants(options: readonly VariantOption[], chosen: Variant = []): Generator<Variant> {
  const option = options[chosen.length];
  if (!option) yield chosen;
  for (const choice of option?.choices ?? []) yield* allVariants(options, [...chosen, choice]);
}

/** Finds a variant without going through the product. A short name may itself contain the separator. */
export function variantLabelled(options: readonly VariantOption[], label: string): Variant | undefined {
  // For each part of the label that is still to be matched, the first choices that lead there.
  let open = new Map<string, Variant>([[SEPARATOR + label, []]]);
  for (const { choices } of options) {
    const next = new Map<string, Variant>();
    for (const [rest, chosen] of open) {
      for (const choice of choices) {
        const part = SEPARATOR + choice.short;
        const after = rest.slice(part.length);
        if (rest.startsWith(part) && !next.has(after)) next.set(after, [...chosen, choice]);
      }
    }
    open = next;
  }
  return open.get('');
}
