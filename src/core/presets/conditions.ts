import { RegexError, type RegexSearcher } from './cmake-regex';
import { TextError } from './macros';
import type { Condition } from './schema/condition';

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
