import * as z from 'zod';
import { RegexError, type RegexSearcher } from './cmake-regex';
import { TextError } from './macros';
import { closed } from './schema-fields';

export type Condition =
  | boolean
  | { type: 'const'; value: boolean }
  | { type: 'equals' | 'notEquals'; lhs: string; rhs: string }
  | { type: 'inList' | 'notInList'; string: string; list: string[] }
  | { type: 'matches' | 'notMatches'; string: string; regex: string }
  | { type: 'anyOf' | 'allOf'; conditions: Condition[] }
  | { type: 'not'; condition: Condition };

export const conditionSchema: z.ZodType<Condition> = z
  .union([
    z.boolean(),
    z.discriminatedUnion('type', [
      closed({
        type: z.literal('const').describe('Always gives the same answer.'),
        value: z.boolean().describe('The answer.'),
      }),
      closed({
        type: z.enum(['equals', 'notEquals']).describe('Compares two texts.'),
        lhs: z.string().describe('One text.'),
        rhs: z.string().describe('The other text.'),
      }),
      closed({
        type: z.enum(['inList', 'notInList']).describe('Looks for a text in a list.'),
        string: z.string().describe('The text to look for.'),
        list: z.array(z.string()).describe('The texts to look among.'),
      }),
      closed({
        type: z.enum(['matches', 'notMatches']).describe('Searches a text with a regular expression.'),
        string: z.string().describe('The text to search.'),
        regex: z.string().describe("A regular expression in CMake's dialect."),
      }),
      closed({
        type: z.enum(['anyOf', 'allOf']).describe('Combines conditions.'),
        conditions: z
          .array(z.lazy(() => conditionSchema))
          .describe('Tried in order until the answer is known.'),
      }),
      closed({
        type: z.literal('not').describe('Gives the opposite of a condition.'),
        condition: z.lazy(() => conditionSchema),
      }),
    ]),
  ])
  .meta({ id: 'condition' });

type Expand = (text: string) => string;

/** Stops as soon as the answer is known: a bad macro in what is left over is no mistake to CMake. */
export function holds(condition: Condition, expand: Expand, regexes: RegexSearcher): boolean {
  if (typeof condition === 'boolean') return condition;
  switch (condition.type) {
    case 'const':
      return condition.value;
    case 'equals':
    case 'notEquals':
      return (expand(condition.lhs) === expand(condition.rhs)) === (condition.type === 'equals');
    case 'inList':
    case 'notInList': {
      const wanted = expand(condition.string);
      return condition.list.some((item) => expand(item) === wanted) === (condition.type === 'inList');
    }
    case 'matches':
    case 'notMatches':
      return matches(condition, expand, regexes) === (condition.type === 'matches');
    case 'anyOf':
      return condition.conditions.some((inner) => holds(inner, expand, regexes));
    case 'allOf':
      return condition.conditions.every((inner) => holds(inner, expand, regexes));
    case 'not':
      return !holds(condition.condition, expand, regexes);
  }
}

function matches(
  { string, regex }: { string: string; regex: string },
  expand: Expand,
  regexes: RegexSearcher,
): boolean {
  const text = expand(string);
  try {
    return regexes.finds(expand(regex), text);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new TextError(regex, `This regular expression cannot be used: ${error.message}.`);
  }
}

/** A preset, as far as the inheritance of conditions is concerned. */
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
