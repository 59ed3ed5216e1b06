import type { CacheEntries, CacheValue } from '../../settings/cache-entries';
import { override, type Traced, within } from '../../settings/origin';
import { originOf } from '../definitions';
import { type MergedPreset, variablesAlong } from '../inheritance';
import { TextError } from '../macros';
import type { ConfigurePreset, GeneratorOption, PresetSummary } from '../preset';
import type { PresetFields } from '../preset-schema';
import type { PresetScope } from '../preset-scope';
import { listOf } from '../schema/fields';
import { either, flag, joinedOption, unlessEmpty } from './arguments';

type Fields = PresetFields<'configure'>;
type WrittenValue = NonNullable<NonNullable<Fields['cacheVariables']>[string]>;

const entriesFromFields = [
  { field: 'installDir', name: 'CMAKE_INSTALL_PREFIX', type: 'PATH' },
  { field: 'toolchainFile', name: 'CMAKE_TOOLCHAIN_FILE', type: 'FILEPATH' },
] as const;

export function configureDetails(
  preset: MergedPreset<'configure'>,
  scope: PresetScope,
): Omit<ConfigurePreset, keyof PresetSummary> {
  const { fields } = preset;
  // A directory that expands to nothing is the source directory.
  const directory = (text = ''): string => text && scope.absolute(scope.expand(text) || '.');
  const binaryDir = directory(fields.binaryDir);
  const installDir = directory(fields.installDir);
  // It stays relative, because CMake looks for it in the build directory and then in the source directory.
  const toolchainFile = scope.expand(fields.toolchainFile);
  return {
    environment: scope.environment(),
    architecture: generatorOption(fields.architecture),
    toolset: generatorOption(fields.toolset),
    binaryDir: unlessEmpty(binaryDir),
    cmakeExecutable: cmakeExecutableOf(fields, scope),
    args: argumentsOf(fields, scope),
    cache: cacheOf(preset, scope, { installDir, toolchainFile }),
  };
}

function generatorOption(written: Fields['toolset']): GeneratorOption | undefined {
  if (written === undefined) return undefined;
  const { value, strategy = 'set' } = typeof written === 'string' ? { value: written } : written;
  return { value: unlessEmpty(value), strategy };
}

/** CMake never expands this field, so a macro that fails in it does not spoil the preset. */
function cmakeExecutableOf({ cmakeExecutable }: Fields, scope: PresetScope): string | undefined {
  try {
    return unlessEmpty(scope.expand(cmakeExecutable));
  } catch (error) {
    if (error instanceof TextError) return cmakeExecutable;
    throw error;
  }
}

function cacheOf(
  { lineage }: MergedPreset<'configure'>,
  scope: PresetScope,
  paths: Record<(typeof entriesFromFields)[number]['field'], string>,
): CacheEntries {
  const cache = new Map<string, Traced<CacheValue>>();
  const variables = variablesAlong(lineage, 'cacheVariables', ({ fields }) => fields.cacheVariables);
  for (const [name, { value, origin, overridden }] of variables) {
    if (value === null) continue;
    const { type, text } = cacheValueOf(value);
    cache.set(name, {
      value: { type, text: scope.expand(text) },
      origin,
      overridden: overridden.flatMap((lost) =>
        lost.value === null ? [] : [{ ...lost, value: cacheValueOf(lost.value) }],
      ),
    });
  }

  for (const { field, name, type } of entriesFromFields) {
    const writer = lineage.find(({ fields }) => fields[field]);
    if (!writer || !paths[field]) continue;
    const origin = within(originOf(writer), field);
    cache.set(name, override(cache.get(name), { value: { type, text: paths[field] }, origin }));
  }
  return cache;
}

function cacheValueOf(written: WrittenValue): CacheValue {
  if (typeof written === 'object') return { ...cacheValueOf(written.value), type: written.type ?? '' };
  if (typeof written === 'boolean') return { type: 'BOOL', text: written ? 'TRUE' : 'FALSE' };
  return { type: '', text: written };
}

function argumentsOf({ warnings, errors, debug, trace, graphviz }: Fields, scope: PresetScope): string[] {
  return [
    ...either('-Wdev', '-Wno-dev', warnings?.dev),
    ...either('-Wdeprecated', '-Wno-deprecated', warnings?.deprecated),
    ...either('-Werror=dev', '-Wno-error=dev', errors?.dev),
    ...either('-Werror=deprecated', '-Wno-error=deprecated', errors?.deprecated),
    ...flag('--warn-uninitialized', warnings?.uninitialized),
    ...flag('--no-warn-unused-cli', warnings?.unusedCli === false),
    ...flag('--check-system-vars', warnings?.systemVars),
    ...flag('--debug-output', debug?.output),
    ...flag('--debug-trycompile', debug?.tryCompile),
    ...flag('--debug-find', debug?.find),
    ...flag('--trace', trace?.mode === 'on'),
    ...flag('--trace-expand', trace?.mode === 'expand'),
    ...joinedOption('--trace-format', trace?.format),
    ...listOf(trace?.source).flatMap((source) => joinedOption('--trace-source', source)),
    // With --preset these two are relative to where CMake starts, which is the source directory.
    ...joinedOption('--trace-redirect', scope.absolute(trace?.redirect)),
    ...joinedOption('--graphviz', scope.absolute(scope.expand(graphviz))),
  ];
}
