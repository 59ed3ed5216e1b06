import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import type { CMakeProgram } from './cmake-program';
import type { Generator } from './generator';
import { type Origin, settingOrigin, type Sourced } from './origin';

export interface GeneratorChoice extends Sourced<Generator> {
  /** The candidates that came earlier but cannot be used. */
  readonly unavailable: readonly (Sourced<Generator> & { readonly reason: string })[];
}

export interface GeneratorWishes {
  /** What settings, variant and arguments demand, strongest first. Any of them may leave the name open. */
  readonly demands: readonly Sourced<Partial<Generator>>[];
  /** The generator of the cache that is being kept. */
  readonly cached?: Generator;
  readonly preferred: readonly string[];
  readonly ofKit?: Sourced<Generator>;
}

interface Machine {
  readonly platform: NodeJS.Platform;
  readonly cmake: CMakeProgram;
  readonly whyUnavailable: (generator: string) => Promise<string | undefined>;
}

const CACHE: Origin = { label: 'the existing cache', isImplicit: true };
const DEFAULT: Origin = { label: 'the default order', isImplicit: true };

export async function resolveGenerator(wishes: GeneratorWishes, machine: Machine): Promise<GeneratorChoice> {
  const demand = wishes.demands.find(({ value }) => value.name);
  if (demand?.value.name) {
    const value = withOptions({ ...demand.value, name: demand.value.name }, wishes, machine.cmake);
    return { value, origin: demand.origin, unavailable: [] };
  }
  if (wishes.cached) return { value: wishes.cached, origin: CACHE, unavailable: [] };

  const unavailable: GeneratorChoice['unavailable'][number][] = [];
  for (const { name, origin } of candidatesOf(wishes, machine)) {
    if (unavailable.some((tried) => tried.value.name === name)) continue;
    const reason = await machine.whyUnavailable(name);
    if (!reason) return { value: withOptions({ name }, wishes, machine.cmake), origin, unavailable };
    unavailable.push({ value: { name }, origin, reason });
  }
  const tried = unavailable.map(({ value, reason }) => `${value.name} (${reason})`).join(', ');
  throw new UserError(
    `No build tool was found. Tried: ${tried}. Install Ninja or Make, or name a generator in cmake.generator.`,
    openSetting('cmake.generator'),
  );
}

/** The generator that CMake takes when it is given none. On Windows, a guess that it is the newest Visual Studio. */
export function generatorOfCMake(
  cached: Generator | undefined,
  cmake: CMakeProgram,
  environment: Environment,
): GeneratorChoice {
  if (cached) return { value: cached, origin: CACHE, unavailable: [] };
  const usual = environment.platform === 'win32' ? visualStudiosOf(cmake)[0] : undefined;
  const name = environment.get('CMAKE_GENERATOR') ?? usual ?? 'Unix Makefiles';
  return { value: { name }, origin: { label: "CMake's default", isImplicit: true }, unavailable: [] };
}

function candidatesOf(
  { preferred, ofKit }: GeneratorWishes,
  { platform, cmake }: Machine,
): { name: string; origin: Origin }[] {
  const from = (origin: Origin, names: readonly string[]): { name: string; origin: Origin }[] =>
    names.map((name) => ({ name, origin }));
  return [
    ...from(settingOrigin('preferredGenerators'), preferred),
    ...from(DEFAULT, ofKit && isVisualStudio(ofKit.value.name) ? ['Ninja'] : []),
    ...(ofKit ? from(ofKit.origin, [ofKit.value.name]) : []),
    ...from(
      DEFAULT,
      platform === 'win32'
        ? ['Ninja', 'NMake Makefiles', 'MinGW Makefiles', 'Unix Makefiles', ...visualStudiosOf(cmake)]
        : ['Ninja', 'Unix Makefiles'],
    ),
  ];
}

/** Fills in a platform and toolset that were given apart from the name, if this generator takes them. */
function withOptions(
  generator: Generator,
  { demands, ofKit }: GeneratorWishes,
  cmake: CMakeProgram,
): Generator {
  const known = cmake.generators.find(({ name }) => name === generator.name);
  const fitsKit = ofKit?.value.name === generator.name;
  const option = (key: 'platform' | 'toolset'): string | undefined =>
    generator[key] ??
    (known?.[`${key}Support`] ? demands.find(({ value }) => value[key])?.value[key] : undefined) ??
    (fitsKit ? ofKit.value[key] : undefined);
  return { name: generator.name, platform: option('platform'), toolset: option('toolset') };
}

/** Newest first. */
function visualStudiosOf({ generators }: CMakeProgram): string[] {
  return generators
    .map(({ name }) => name)
    .filter(isVisualStudio)
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
}

function isVisualStudio(name: string): boolean {
  return name.startsWith('Visual Studio');
}
