// What the two profile pages and the extension say to each other.
import type { BuildProfile, ProfileComparison } from './build-profile';

/** The page gets all of it whenever a part changes. The page of a configure gets just its profile. */
export interface BuildPageState {
  readonly profile?: BuildProfile;
  /** Why there is no profile. */
  readonly problem?: string;
  readonly comparison?: ProfileComparison & { readonly label: string };
}

export interface FromConfigurePage {
  readonly kind: 'again' | 'save';
}

export interface FromBuildPage {
  readonly kind: 'last' | 'full' | 'compare' | 'endComparison' | 'save';
}
