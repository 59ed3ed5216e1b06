import { type CacheEntries, defineArgument, describeOverrides } from '../settings/cache-entries';
import { override } from '../settings/origin';
import type { BuildSetup, Companion, SetupSource } from '../setup/build-setup';
import { describeGenerator } from '../setup/generator';
import { digestOf } from '../system/digest';
import { UserError } from '../system/errors';
import { isSameFile } from '../system/files';
import {
  type CacheFile,
  generatorOf,
  isCutShort,
  parseCacheFile,
  readCacheText,
  sourceDirectoryOf,
} from './cache-file';
import { readRecord } from './configure-record';
import type { DirectoryState } from './staleness';
import {
  compareWithRecord,
  selectsToolchain,
  type ToolchainDifference,
  toolchainDifferences,
} from './toolchain-match';

export type Deletion = 'nothing' | 'cache' | 'directory';

export interface PlanRequest {
  readonly deletion: Deletion;
  /** The user has selected a toolchain since the last configure, so it wins over that of the cache. */
  readonly isToolchainNew: boolean;
  readonly companions?: readonly Companion[];
  readonly signal?: AbortSignal;
}

/** How a setup is to be applied to its build directory as that is now. */
export interface ConfigurePlan extends DirectoryState {
  readonly setup: BuildSetup;
  readonly deletion: Deletion;
  /** Why the cache is deleted though nobody asked for that, to follow "because". */
  readonly deletionReason?: string;
  readonly args: readonly string[];
  /** The setup's cache entries, but for a toolchain that the existing cache keeps. */
  readonly entries: CacheEntries;
  /** Sentences on each value that the user wrote and CMake will not get. */
  readonly notes: readonly string[];
}

/** Looks at the build directory, and changes nothing in it. */
export async function planConfigure(source: SetupSource, request: PlanRequest): Promise<ConfigurePlan> {
  const { deletion, signal, companions } = request;
  if (deletion !== 'nothing')
    return planFresh(
      await source.resolve({ signal, companions, keptGenerator: () => Promise.resolve(undefined) }),
      deletion,
    );

  let cache: CacheFile | undefined;
  const setup = await source.resolve({
    signal,
    companions,
    async keptGenerator(buildDirectory) {
      cache = await readWholeCache(buildDirectory);
      return cache && generatorOf(cache);
    },
  });
  cache ??= await readWholeCache(setup.buildDirectory);
  if (!cache) return planFresh(setup, 'nothing');
  await assertOwnCache(setup, cache);
  await assertNotMoved(setup, cache);

  const record = await readRecord(setup.buildDirectory);
  const differences = await toolchainDifferences(setup, cache);
  const change = record ? compareWithRecord(setup, record) : 'same';
  const foreign = differences.find((difference) => !difference.isAlias);
  if (change === 'replaced' || (foreign && (change === 'renamed' || request.isToolchainNew))) {
    const detail = foreign?.cached ? ` (${foreign.cached})` : '';
    const plan = await planConfigure(source, { ...request, deletion: 'cache' });
    return { ...plan, deletionReason: `the cache belongs to another toolchain${detail}` };
  }

  assertSameGenerator(setup, cache);
  return planOnCache(setup, { cache, record }, differences);
}

function planFresh(setup: BuildSetup, deletion: Deletion): ConfigurePlan {
  const notes = describeOverrides(setup.cache);
  return {
    setup,
    deletion,
    notes,
    entries: setup.cache,
    args: setup.configure.args,
    cache: undefined,
    record: undefined,
  };
}

/** Given a compiler in other words than the cache has, CMake would throw the whole cache away. */
function planOnCache(
  setup: BuildSetup,
  state: DirectoryState,
  differences: readonly ToolchainDifference[],
): ConfigurePlan {
  const entries = new Map(setup.cache);
  for (const { name, cached, isAlias } of differences) {
    const origin = { label: 'the existing cache (kept until Delete Cache and Reconfigure)' };
    if (!isAlias)
      entries.set(name, override(entries.get(name), { value: { type: '', text: cached }, origin }));
  }
  const kept = differences.map(({ name, cached }) =>
    cached ? defineArgument(name, { type: 'FILEPATH', text: cached }) : `-U${name}`,
  );
  const args = [...leftoversIn(state, setup).map((name) => `-U${name}`), ...setup.configure.args, ...kept];
  return { ...state, setup, deletion: 'nothing', args, entries, notes: describeOverrides(entries) };
}

/** Entries that an earlier variant, kit or setting put there, that nothing sets now, and nobody has edited. */
function leftoversIn({ cache, record }: DirectoryState, setup: BuildSetup): string[] {
  return Object.entries(record?.cache ?? {})
    .filter(([name, digest]) => !setup.cache.has(name) && digestOf(cache?.get(name)?.text) === digest)
    .map(([name]) => name)
    .filter((name) => !selectsToolchain(name) && !/[*?[]/.test(name));
}

async function readWholeCache(buildDirectory: string): Promise<CacheFile | undefined> {
  const text = await readCacheText(buildDirectory);
  if (text === undefined) return undefined;
  if (!isCutShort(text)) return parseCacheFile(text);
  throw new UserError(
    `The cache in ${buildDirectory} is cut short, as happens on a full disk. Delete the cache and reconfigure.`,
    { kind: 'cleanConfigure' },
  );
}

async function assertOwnCache(
  { buildDirectory, sourceDirectory }: BuildSetup,
  cache: CacheFile,
): Promise<void> {
  const owner = sourceDirectoryOf(cache);
  if (owner === undefined || (await isSameFile(owner, sourceDirectory))) return;
  throw new UserError(
    `The cache in ${buildDirectory} belongs to ${owner}, not to ${sourceDirectory}. Delete the cache and reconfigure, or choose another build directory.`,
    { kind: 'cleanConfigure' },
  );
}

/** The build files of a moved or copied directory still write to the old place. */
async function assertNotMoved({ buildDirectory }: BuildSetup, cache: CacheFile): Promise<void> {
  const origin = cache.get('CMAKE_CACHEFILE_DIR')?.text;
  if (origin === undefined || (await isSameFile(origin, buildDirectory))) return;
  throw new UserError(
    `${buildDirectory} was moved or copied from ${origin}, and CMake cannot use it here. Delete the cache and reconfigure.`,
    { kind: 'cleanConfigure' },
  );
}

function assertSameGenerator({ generator, buildDirectory }: BuildSetup, cache: CacheFile): void {
  const cached = generatorOf(cache);
  const wanted = generator.value;
  const keys = ['name', 'platform', 'toolset'] as const;
  if (
    !cached ||
    generator.origin.isImplicit ||
    keys.every((key) => !wanted[key] || wanted[key] === cached[key])
  )
    return;
  throw new UserError(
    `${buildDirectory} was made for ${describeGenerator(cached)}, but ${generator.origin.label} asks for ${describeGenerator(wanted)}. ` +
      'CMake can change the generator only with a new cache: delete the cache and reconfigure.',
    { kind: 'cleanConfigure' },
  );
}
