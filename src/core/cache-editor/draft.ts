// The cache editor's page shares this file, so it uses nothing of Node.
import { type CacheEntry, isInternal, isOn } from './entry';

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
