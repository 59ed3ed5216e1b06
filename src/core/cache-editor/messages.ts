// What the extension and the cache editor's page tell each other.
import type { CacheEdit } from './draft';
import type { CacheEntry } from './entry';

export type CacheListing =
  { readonly file: string; readonly entries: readonly CacheEntry[] } | { readonly problem: string };

/** The entries that every configure sets, each with the label of who sets it. */
export type Setters = readonly (readonly [name: string, label: string])[];

export type Action = 'configure' | 'build';

export type ToPage =
  | { readonly kind: 'listing'; readonly listing: CacheListing }
  | { readonly kind: 'setters'; readonly setters: Setters }
  | { readonly kind: 'applied'; readonly edits: readonly CacheEdit[] }
  /** Answers every `run`, however that went. */
  | { readonly kind: 'finished'; readonly hasFailed: boolean }
  | { readonly kind: 'picked'; readonly name: string; readonly text: string };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'run'; readonly action: Action; readonly edits: readonly CacheEdit[] }
  | { readonly kind: 'pick'; readonly entry: CacheEntry };
