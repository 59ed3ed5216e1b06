import path from 'node:path';
import type { Target } from '../driver/snapshot';
import { contains } from '../system/files';
import { stemOf } from './compile-groups';
import type { TargetIndex } from './target-index';

/** A target whose settings a file could get. */
export interface Claim {
  readonly target: Target;
  /** Reasons, the weightiest first. The first that differs decides between two claims. */
  readonly strength: readonly number[];
}

/** The claims on a file, by its key. `preferred` names targets, the most wanted first. */
export function claimsOn(file: string, index: TargetIndex, preferred: readonly string[]): Claim[] {
  const preferenceOf = ({ name }: Target): number => preferred.toReversed().indexOf(name);
  const listing = index.byFile.get(file);
  if (listing) return listing.map((target) => ({ target, strength: [Infinity, preferenceOf(target)] }));

  const directory = nearestKnownDirectory(file, index);
  if (directory === undefined) return [];
  const namesakes = new Set(index.byStem.get(stemOf(file)));
  // A library's include directory is also that of all its users, so the rest tells the library from them.
  return (index.byDirectory.get(directory) ?? []).map((target) => ({
    target,
    strength: [
      directory.length,
      contains(target.sourceDirectory, file) ? target.sourceDirectory.length : 0,
      Number(namesakes.has(target)),
      preferenceOf(target),
      Number(target.type !== 'EXECUTABLE'),
    ],
  }));
}

/** Of equal claims, the first. */
export function strongest<T extends Claim>(claims: readonly T[]): T | undefined {
  return claims.reduce<T | undefined>(
    (best, claim) => (!best || beats(claim, best) ? claim : best),
    undefined,
  );
}

function beats(a: Claim, b: Claim): boolean {
  const decisive = a.strength.findIndex((reason, index) => reason !== b.strength[index]);
  return (a.strength[decisive] ?? 0) > (b.strength[decisive] ?? 0);
}

function nearestKnownDirectory(file: string, index: TargetIndex): string | undefined {
  const parent = path.dirname(file);
  if (index.byDirectory.has(parent)) return parent;
  return parent === file ? undefined : nearestKnownDirectory(parent, index);
}
