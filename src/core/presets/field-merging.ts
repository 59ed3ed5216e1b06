import { isObject } from '../documents/validation';

type Merge = (own: unknown, inherited: unknown) => unknown;

/** The usual rule. CMake cannot tell an empty text or list from one that is not there. */
const unlessEmpty: Merge = (own, inherited) =>
  own === undefined || own === '' || (Array.isArray(own) && own.length === 0) ? (inherited ?? own) : own;

const never: Merge = (own) => own;

const unlessAbsent: Merge = (own, inherited) => (own === undefined ? inherited : own);

const byKey: Merge = (own, inherited) =>
  isObject(own) && isObject(inherited) ? { ...inherited, ...own } : (own ?? inherited);

function byField(rules: Readonly<Record<string, Merge>> = {}): Merge {
  const ruleFor = new Map(Object.entries(rules));
  return (own, inherited) => {
    if (!isObject(own) || !isObject(inherited)) return own ?? inherited;
    return Object.fromEntries(
      Object.keys({ ...own, ...inherited }).map((key) => [
        key,
        (ruleFor.get(key) ?? unlessEmpty)(own[key], inherited[key]),
      ]),
    );
  };
}

const generatorOption: Merge = (own, inherited) => {
  const asObject = (option: unknown): unknown => (typeof option === 'string' ? { value: option } : option);
  return byField()(asObject(own), asObject(inherited));
};

const wholePreset = byField({
  name: never,
  hidden: never,
  inherits: never,
  displayName: never,
  description: never,
  // CMake's manual has `debug`, `trace` and `useUnion` inherited, but CMake does not inherit them.
  debug: never,
  trace: never,
  filter: byField({ include: byField({ useUnion: never, index: unlessAbsent }), exclude: byField() }),
  architecture: generatorOption,
  toolset: generatorOption,
  warnings: byField(),
  errors: byField(),
  output: byField(),
  execution: byField({ jobs: unlessAbsent }),
  variables: byKey,
  vendor: byKey,
  // These have rules of their own: see `conditionsOf` and `variablesAlong`.
  condition: never,
  environment: never,
  cacheVariables: never,
});

/** Fills in what a preset leaves unset from its parents, the earliest first. */
export function inheritFields<T>(own: T, parents: readonly T[]): T {
  return parents.reduce<unknown>((merged, parent) => wholePreset(merged, parent), own) as T;
}
