const VALUES_PER_STEP = 20_000;
/** More than any object with required keys has, so that a cut makes none of those go missing. */
const KEYS_ALWAYS_KEPT = 32;

/**
 * Ever longer beginnings of a large value, without the value itself; none for a small one. A schema
 * collects every mistake, at a kilobyte or more each, so its caller stops at the first beginning that has any.
 */
export function* beginningsOf(value: unknown): Generator {
  for (let count = VALUES_PER_STEP; ; count += VALUES_PER_STEP) {
    const { beginning, isCut } = cutAfter(count, value);
    if (!isCut) return;
    yield beginning;
  }
}

function cutAfter(count: number, whole: unknown): { beginning: unknown; isCut: boolean } {
  // YAML aliases can make cycles.
  const seen = new Set<object>();
  let remaining = count;
  let isCut = false;
  const copy = (value: unknown): unknown => {
    remaining--;
    if (typeof value !== 'object' || value === null || seen.has(value)) return value;
    seen.add(value);
    const isList = Array.isArray(value);
    const kept: [string, unknown][] = [];
    for (const key of Object.keys(value)) {
      if (remaining <= 0 && kept.length >= (isList ? 1 : KEYS_ALWAYS_KEPT)) {
        isCut = true;
        break;
      }
      kept.push([key, copy((value as Record<string, unknown>)[key])]);
    }
    return isList ? kept.map(([, item]) => item) : Object.fromEntries(kept);
  };
  const beginning = copy(whole);
  return { beginning, isCut };
}
