// Reads `.ninja_log` itself. Ninja's own tools may rewrite it, or delete one of another version.
import fs from 'node:fs/promises';
import path from 'node:path';
import { messageOf, UserError } from '../system/errors';
import { unlessMissing } from '../system/files';

export const NINJA_LOG = '.ninja_log';

/** One run of one command that succeeded. */
export interface LoggedRun {
  /** As the build file spells them, with forward slashes. */
  readonly outputs: readonly [string, ...string[]];
  /** Milliseconds since that run of Ninja began. */
  readonly start: number;
  readonly end: number;
  /**
   * Milliseconds since 1970, or 0. In version 5 it is the time of the output, or of the newest input if the output
   * stayed as it was. From version 6 on it is mostly the time at which the command started.
   */
  readonly fileTime: number;
  readonly commandHash: string;
}

export interface NinjaLog {
  readonly version: number;
  /** In the order of the file, which is that of their ends until Ninja compacts it. */
  readonly runs: readonly LoggedRun[];
  /** Those that are cut short or make no sense. */
  readonly damagedLines: number;
}

const VERSIONS = [5, 6, 7];
const ENTRY = /^(\d+)\t(\d+)\t(-?\d+)\t([^\t]+)\t([\da-f]+)\r?$/;
/** On Windows, Ninja counts from a day late in the year 2000. */
const WINDOWS_EPOCH = 978_296_800_000;

/** `undefined` where there is none. A file that is no such log is a `UserError`. */
export async function readNinjaLog(buildDirectory: string): Promise<NinjaLog | undefined> {
  const file = path.join(buildDirectory, NINJA_LOG);
  const text = await unlessMissing(fs.readFile(file, 'utf8')).catch((error: unknown) => {
    throw new UserError(`${file} cannot be read (${messageOf(error)}). Check its permissions.`);
  });
  return text === undefined ? undefined : parseNinjaLog(text, file);
}

export function parseNinjaLog(text: string, file: string): NinjaLog {
  const [header = '', ...lines] = text.split('\n');
  const version = versionOf(header, lines.length > 0, file);
  // What follows the last line break may lack any part of its hash.
  let damagedLines = lines.pop() ? 1 : 0;
  const runs: LoggedRun[] = [];
  const outputsByRun = new Map<string, string[]>();
  for (const line of lines) {
    const [, start, end, time, output, commandHash] = ENTRY.exec(line) ?? [];
    if (output === undefined || commandHash === undefined || Number(end) < Number(start)) {
      if (line.trim() !== '') damagedLines++;
      continue;
    }
    // The outputs of one command have a line each, and these drift apart when Ninja compacts the log.
    const key = `${start} ${end} ${commandHash}`;
    const known = outputsByRun.get(key);
    // A later build may repeat the very same times.
    if (known && known[0] !== output) {
      known.push(output);
      continue;
    }
    const outputs: [string] = [output];
    outputsByRun.set(key, outputs);
    const fileTime = toMilliseconds(Number(time));
    runs.push({ outputs, start: Number(start), end: Number(end), fileTime, commandHash });
  }
  return { version, runs, damagedLines };
}

/** The newest run that made each output, whichever build it was part of. */
export function latestRuns({ runs }: NinjaLog): Map<string, LoggedRun> {
  return new Map(runs.flatMap((run) => run.outputs.map((output) => [output, run] as const)));
}

function versionOf(header: string, isWhole: boolean, file: string): number {
  const version = Number(/^# ninja log v(\d+)\r?$/.exec(header)?.[1]);
  if (VERSIONS.includes(version)) return version;
  if (version)
    throw new UserError(
      `${file} has version ${version} of Ninja's log format, and only versions ${VERSIONS.join(', ')} can be read. Build with Ninja 1.9 to 1.13.`,
    );
  const flaw = !isWhole && '# ninja log v'.startsWith(header) ? 'is cut short' : "is not a log of Ninja's";
  throw new UserError(`${file} ${flaw}. Delete it and build again.`);
}

/** The unit is nanoseconds, or a hundred of them on Windows, or seconds before Ninja 1.9. */
function toMilliseconds(time: number): number {
  if (time > 1e17) return time / 1e6;
  if (time > 1e14) return time / 1e4 + WINDOWS_EPOCH;
  return time > 1e9 && time < 1e10 ? time * 1000 : 0;
}
