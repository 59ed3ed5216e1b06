// The pages share this file, so it uses nothing of Node.
import type { Location } from './location';

/** What every page may ask of the extension, beside the messages of its own. */
export type PageRequest =
  /** The page has loaded, as it does again when its tab moves to another window. */
  { readonly kind: 'ready' } | { readonly kind: 'open'; readonly location: Location };
