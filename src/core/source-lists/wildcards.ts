/** The source of a regular expression for a pattern with `*`, `?` and `[a-z]`, none of which matches a slash. */
export function wildcardSource(pattern: string): string {
  return pattern.replace(
    /\*+|\?|\[([!^]?)([\w.+-]+)\]|[^\w/]/g,
    (mark, negation?: string, members?: string) => {
      if (mark.startsWith('*')) return '[^/]*';
      if (mark === '?') return '[^/]';
      if (members === undefined) return `\\${mark}`;
      // A backward range matches nothing in CMake, but would be a syntax error here.
      const ranges = members.replace(/(.)-(.)/g, (range, from: string, to: string) =>
        from <= to ? range : '',
      );
      return `[${negation ? '^/' : ''}${ranges}]`;
    },
  );
}

/** The position of the first pattern that matches the name, or -1. */
export function indexOfMatch(patterns: readonly string[], name: string): number {
  return patterns.findIndex((pattern) => new RegExp(`^${wildcardSource(pattern)}$`).test(name));
}
