import { type Kit, kitLabel } from '../kits/kit';
import type { Project } from '../project/project';
import type { SelectionValues } from '../project/selection';
import { UserError } from '../system/errors';
import { allVariants, countVariants, keysOf, labelOf, type Variant } from '../variants/variant';

/** More is hours of building that nobody meant to start. */
const MAX_COMBINATIONS = 256;

/** One way to build a project. */
export interface Combination {
  readonly label: string;
  readonly selection: SelectionValues;
}

export function kitCombinations(kits: readonly Kit[], variants: readonly Variant[]): Combination[] {
  assertFew(kits.length * variants.length);
  return distinct(
    kits.flatMap((kit) =>
      variants.map((variant) => ({
        label: `${kitLabel(kit.name)} / ${labelOf(variant)}`,
        selection: { kit: kit.name, variant: keysOf(variant) },
      })),
    ),
  );
}

export function presetCombinations(names: readonly string[]): Combination[] {
  assertFew(names.length);
  return distinct(names.map((name) => ({ label: name, selection: { configurePreset: name } })));
}

export function everyVariant({ modes }: Project): Variant[] {
  const options = modes.kits.variants.options();
  assertFew(countVariants(options));
  return [...allVariants(options)];
}

export function assertFew(count: number): void {
  if (count > MAX_COMBINATIONS)
    throw new UserError(
      `That makes ${count} combinations, past the limit of ${MAX_COMBINATIONS}. Choose fewer.`,
    );
  if (count === 0) throw new UserError('There is nothing to combine. Choose at least one of each.');
}

function distinct(combinations: readonly Combination[]): Combination[] {
  return [
    ...new Map(
      combinations.map((combination) => [JSON.stringify(combination.selection), combination]),
    ).values(),
  ];
}
