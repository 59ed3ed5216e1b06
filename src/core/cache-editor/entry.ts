// The cache editor's page shares this file, so it uses nothing of Node.

/** A cache entry with its properties. */
export interface CacheEntry {
  readonly name: string;
  readonly type: string;
  readonly text: string;
  readonly help: string;
  readonly isAdvanced: boolean;
  /** Its `STRINGS` property. CMake does not hold the value to them. */
  readonly choices: readonly string[];
}

/** CMake and the project keep these for themselves. */
export function isInternal({ type }: CacheEntry): boolean {
  return type === 'INTERNAL' || type === 'STATIC';
}

/** What `if(VARIABLE)` makes of a value. */
export function isOn(text: string): boolean {
  return !/^(|0|OFF|NO|N|FALSE|IGNORE)$/i.test(text) && !/(^|-)NOTFOUND$/.test(text);
}

/** Splits where CMake does: not at `\;`, nor between square brackets. Joining with `;` gives the text back. */
export function splitList(text: string): string[] {
  if (text === '') return [];
  const items = [];
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/\\;|[[\];]/g)) {
    if (token === '[') depth++;
    else if (token === ']') depth--;
    else if (token === ';' && depth === 0) {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...items, text.slice(start)];
}
