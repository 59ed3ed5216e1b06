import path from 'node:path';
import { meanTheSame } from '../settings/cache-entries';
import type { BuildSetup } from '../setup/build-setup';
import { mapInSlices } from '../system/async';
import { contains, statNow } from '../system/files';
import type { CacheFile } from './cache-file';
import { type ConfigureRecord, recordOf } from './configure-record';
import type { Reply } from './model-loader';
import type { Snapshot } from './snapshot';
import { selectsToolchain } from './toolchain-match';

export interface DirectoryState {
  readonly cache: CacheFile | undefined;
  readonly record: ConfigureRecord | undefined;
}

/** Why CMake has to run, to follow "because"; `undefined` if the build directory is up to date. */
export async function whyStale(
  setup: BuildSetup,
  { cache, record }: DirectoryState,
  reply: Reply,
): Promise<string | undefined> {
  if (!cache) return 'the build directory has no cache yet';
  if (record?.succeeded === false) return 'the last configure did not succeed';
  if (typeof reply === 'string') return `CMake's description of the project is ${reply}`;
  return (record ? changeSince(record, setup) : differenceFrom(cache, setup)) ?? newerInput(reply);
}

function changeSince(record: ConfigureRecord, setup: BuildSetup): string | undefined {
  const now = recordOf(setup, true);
  if (now.cmake !== record.cmake) return 'the CMake program changed';
  if (now.arguments !== record.arguments) return 'the configure arguments changed';
  const entries = changedNames(record.cache, now.cache);
  if (entries) return `${entries} changed`;
  const variables = changedNames(record.environment, now.environment);
  return variables && `${variables} changed in the environment`;
}

function changedNames(before: Record<string, string>, after: Record<string, string>): string | undefined {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  if (names.length === 0) return undefined;
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** For a directory that someone else configured, the cache is all there is to compare with. */
function differenceFrom(cache: CacheFile, setup: BuildSetup): string | undefined {
  for (const [name, { value }] of setup.cache) {
    const cached = cache.get(name);
    if (!selectsToolchain(name) && !(cached && meanTheSame(cached, value)))
      return `the cache has another ${name}`;
  }
  const leavesNoTrace = setup.configure.extraArgs.some((arg) => !arg.startsWith('-D'));
  return leavesNoTrace
    ? 'the build directory was configured elsewhere, perhaps with other arguments'
    : undefined;
}

async function newerInput({ inputs, generatedAt, sourceDirectory }: Snapshot): Promise<string | undefined> {
  const stats = await mapInSlices(inputs, statNow);
  const index = stats.findIndex((file) => !file || file.mtimeMs > generatedAt);
  const file = inputs[index];
  if (file === undefined) return undefined;
  const name = contains(sourceDirectory, file) ? path.relative(sourceDirectory, file) : file;
  return `${name} ${stats[index] ? 'is newer than the last configure' : 'is gone'}`;
}
