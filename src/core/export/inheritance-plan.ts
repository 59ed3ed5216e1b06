import { isDeepStrictEqual } from 'node:util';
import type { Portable, PortableValues } from './portable-values';

export interface Leaf {
  /** Strongest first, as in `inherits`. */
  readonly parents: readonly string[];
  readonly values: PortableValues;
  /** The parent that stands for whoever set a value. */
  readonly ownerOf: (value: Portable) => string;
}

type Values = Record<string, unknown>;

/**
 * Divides values between parents and leaves. A parent gets what its kit or choice sets alike everywhere; a leaf
 * gets whatever it would then inherit wrongly. So each leaf ends up with exactly its values, whatever they came from.
 */
export function divideValues(leaves: readonly Leaf[]): {
  ofParent: (name: string) => Values;
  ofLeaves: Values[];
} {
  const claims = new Map<string, Map<string, unknown[]>>();
  for (const { values, ownerOf } of leaves) {
    for (const [name, portable] of values) {
      const owner = claims.get(ownerOf(portable)) ?? new Map<string, unknown[]>();
      claims.set(ownerOf(portable), owner.set(name, [...(owner.get(name) ?? []), portable.value]));
    }
  }
  const ofParent = (parent: string): Values =>
    Object.fromEntries(
      [...(claims.get(parent) ?? [])].flatMap(([name, [first, ...others]]) =>
        others.every((other) => isDeepStrictEqual(other, first)) ? [[name, first]] : [],
      ),
    );
  const ofLeaves = leaves.map(({ parents, values }) =>
    differences(Object.assign({}, ...parents.toReversed().map(ofParent)) as Values, values),
  );
  return { ofParent, ofLeaves };
}

/** What a preset has to say so that it has `wanted` though it inherits `inherited`. */
export function differences(inherited: Values, wanted: PortableValues): Values {
  const names = [...new Set([...Object.keys(inherited), ...wanted.keys()])];
  return Object.fromEntries(
    names
      .filter((name) => !isDeepStrictEqual(inherited[name], wanted.get(name)?.value))
      .map((name) => [name, wanted.get(name)?.value ?? null]),
  );
}
