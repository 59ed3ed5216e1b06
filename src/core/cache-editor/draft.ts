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

/** An entry as the user wants it, or as it was when the user removed it. */
export interface CacheEdit {
  readonly kind: 'set' | 'remove';
  readonly entry: CacheEntry;
}

export interface DraftRow {
  /** With the edited value. */
  readonly entry: CacheEntry;
  /** The value that CMake has. */
  readonly cachedText?: string;
  readonly change?: 'changed' | 'added' | 'removed';
}

/** The cache, and over it the edits that CMake has not been given yet. */
export class CacheDraft {
  private cached = new Map<string, CacheEntry>();
  private readonly pending: Map<string, CacheEdit>;

  constructor(edits: readonly CacheEdit[] = []) {
    this.pending = new Map(edits.map((edit) => [edit.entry.name, edit]));
  }

  get edits(): CacheEdit[] {
    return [...this.pending.values()];
  }

  /** Sorted by name, without the internal entries. */
  rows(): DraftRow[] {
    return [...new Set([...this.cached.keys(), ...this.pending.keys()])]
      .flatMap((name) => this.row(name) ?? [])
      .filter(({ entry }) => !isInternal(entry))
      .sort((a, b) => (a.entry.name < b.entry.name ? -1 : 1));
  }

  row(name: string): DraftRow | undefined {
    const cached = this.cached.get(name);
    const edit = this.pending.get(name);
    if (!cached) return edit?.kind === 'set' ? { entry: edit.entry, change: 'added' } : undefined;
    const row = { entry: cached, cachedText: cached.text };
    if (!edit) return row;
    if (edit.kind === 'remove') return { ...row, change: 'removed' };
    // Not the cached entry's type if that is internal: the edit would stay, but out of sight.
    const entry = isInternal(cached) ? edit.entry : { ...cached, text: edit.entry.text };
    return { ...row, entry, change: 'changed' };
  }

  /** Takes in a newer cache, and keeps the edits that it does not fulfil. */
  rebase(entries: readonly CacheEntry[]): void {
    this.cached = new Map(entries.map((entry) => [entry.name, entry]));
    for (const { kind, entry } of this.edits) {
      if (kind === 'set') this.set(entry.name, entry.text);
      else if (!this.cached.has(entry.name)) this.revert(entry.name);
    }
  }

  /** Forgets edits that CMake was given, whatever it made of them, unless they were edited again since. */
  settle(applied: readonly CacheEdit[]): void {
    for (const { kind, entry } of applied) {
      const edit = this.pending.get(entry.name);
      if (edit?.kind === kind && edit.entry.text === entry.text) this.revert(entry.name);
    }
  }

  set(name: string, text: string): void {
    const row = this.row(name);
    if (!row || row.cachedText === text) this.revert(name);
    else this.pending.set(name, { kind: 'set', entry: { ...row.entry, text } });
  }

  /** Ticking a box twice changes nothing, however the cache spells its value. */
  setBoolean(name: string, value: boolean): void {
    const cached = this.cached.get(name);
    if (cached && isOn(cached.text) === value) this.revert(name);
    else this.set(name, value ? 'ON' : 'OFF');
  }

  /** Why no entry of this name can be added, as a sentence. */
  objectionTo(name: string): string | undefined {
    if (name === '') return 'Enter a name.';
    if (/^[#\s]|["=]/.test(name))
      return 'CMake cannot store a name that contains = or ", or that starts with # or a space.';
    const taken = this.row(name)?.entry;
    return taken && `${name} is already in the cache${isInternal(taken) ? ', as an internal entry' : ''}.`;
  }

  add(name: string, type: string, text: string): void {
    const entry = { name, type, text, help: '', isAdvanced: false, choices: [] };
    this.pending.set(name, { kind: 'set', entry });
  }

  remove(name: string): void {
    const entry = this.cached.get(name);
    if (entry) this.pending.set(name, { kind: 'remove', entry });
    else this.revert(name);
  }

  revert(name: string): void {
    this.pending.delete(name);
  }

  revertAll(): void {
    this.pending.clear();
  }
}

export type CacheListing =
  { readonly file: string; readonly entries: readonly CacheEntry[] } | { readonly problem: string };

/** The entries that every configure sets, each with the label of who sets it. */
export type Setters = readonly (readonly [name: string, label: string])[];

export type Action = 'configure' | 'build';

/** This and `FromPage` are what the extension and the page tell each other. */
export type ToPage =
  | { readonly kind: 'listing'; readonly listing: CacheListing }
  | { readonly kind: 'setters'; readonly setters: Setters }
  | { readonly kind: 'applied'; readonly edits: readonly CacheEdit[] }
  /** Answers every `run`, however that went. */
  | { readonly kind: 'finished'; readonly hasFailed: boolean }
  | { readonly kind: 'picked'; readonly name: string; readonly text: string };

export type FromPage =
  | { readonly kind: 'run'; readonly action: Action; readonly edits: readonly CacheEdit[] }
  | { readonly kind: 'pick'; readonly entry: CacheEntry };

/** CMake and the project keep these for themselves. */
function isInternal({ type }: CacheEntry): boolean {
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
