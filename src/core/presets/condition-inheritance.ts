import type { Condition } from './schema/condition';

interface Heir {
  readonly fields: { readonly name: string; readonly condition?: Condition | null };
  readonly parents: readonly Heir[];
}

/**
 * The condition in force for each preset. By the manual, `null` simply drops an inherited one.
 * But CMake merges a preset anew whenever it comes by, in the order of names and parents first,
 * and forgets the `null` after the first time. `--preset` follows that, so this does too.
 */
export function conditionsOf(presets: readonly Heir[]): ReadonlyMap<Heir, Condition | undefined> {
  const conditions = new Map<Heir, Condition | undefined>();
  // Another visit would change nothing for these. No preset needs more than two.
  const settled = new Set<Heir>();

  function visit(preset: Heir): void {
    if (settled.has(preset)) return;
    let condition = conditions.has(preset) ? conditions.get(preset) : preset.fields.condition;
    let isSettled = condition !== null;
    for (const parent of preset.parents) {
      visit(parent);
      if (condition === undefined) condition = conditions.get(parent);
      isSettled &&= settled.has(parent);
    }
    conditions.set(preset, condition ?? undefined);
    if (isSettled) settled.add(preset);
  }

  presets.toSorted((a, b) => (a.fields.name < b.fields.name ? -1 : 1)).forEach(visit);
  return conditions;
}
