import { compileRegex, RegexError, type State } from './regex-parser';

const MAX_STEPS = 5_000_000;

/**
 * Whether a regular expression in CMake's dialect matches anywhere in a text. It follows all
 * alternatives at once, so it never backtracks. Throws a `RegexError` for one that CMake refuses.
 */
export function regexFinds(pattern: string, text: string): boolean {
  const matched: State = { next: [] };
  const start = compileRegex(bytesOf(pattern), matched);
  const bytes = bytesOf(text);
  let steps = 0;
  let carried: State[] = [];

  for (let position = 0; position <= bytes.length; position++) {
    const states = new Set([start, ...carried]);
    carried = [];
    // A set's iterator also visits what is added on the way.
    for (const { consumes, asserts, next } of states) {
      if (consumes) {
        if (consumes(bytes.charAt(position))) carried.push(...next);
      } else if (!asserts || position === (asserts === '^' ? 0 : bytes.length)) {
        for (const state of next) states.add(state);
      }
    }
    if (states.has(matched)) return true;
    steps += states.size;
    if (steps > MAX_STEPS) throw new RegexError(`the search takes more than the limit of ${MAX_STEPS} steps`);
  }
  return false;
}

/** CMake matches the bytes of UTF-8, not characters. */
function bytesOf(text: string): string {
  return Buffer.from(text).toString('latin1');
}
