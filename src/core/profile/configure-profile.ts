// Where a configure spent its time. The page shares this file, so it uses nothing of Node.
import type { Location } from '../system/location';
import { pathBelow } from './labels';

/** A command as it is written, with its secrets masked and long arguments cut. */
export interface Command extends Partial<Location> {
  /** In lower case, as CMake records it. */
  readonly name: string;
  readonly args: string;
}

/** All runs of one command at one line. Its arguments are those of the slowest run. */
export interface CallCost extends Command {
  readonly file: string;
  readonly line: number;
  readonly count: number;
  /** Without the commands that it called. */
  readonly selfSeconds: number;
  /** With them. A run inside another run of the same call is counted once. */
  readonly totalSeconds: number;
}

/** All requests for one package. Its place is that of the slowest. */
export interface PackageCost extends Location {
  readonly name: string;
  readonly via: 'find_package' | 'FetchContent';
  readonly count: number;
  /** With the packages that it needs. */
  readonly seconds: number;
}

/** One bar of the flame chart: a run of a command, or work of CMake's own, which has no place. */
export interface Span extends Command {
  readonly depth: number;
  readonly start: number;
  readonly seconds: number;
}

export interface ConfigureProfile {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  readonly succeeded: boolean;
  readonly seconds: number;
  /** How many commands ran. */
  readonly count: number;
  /** The costliest by either time, in the order of their self time. */
  readonly calls: readonly CallCost[];
  /** The costliest first. */
  readonly packages: readonly PackageCost[];
  /** In the order of their start. Of a long profile, only the longest. */
  readonly spans: readonly Span[];
  /** Sentences on what is missing. */
  readonly notes: readonly string[];
}

export function describeCommand({ name, args, file }: Command): string {
  return file === undefined ? name : `${name}(${args})`;
}

/** As opposed to CMake's modules, installed packages, and what was fetched or generated. */
export function isInProject({ file = '' }: Command, profile: ConfigureProfile): boolean {
  const [inSources, inBuild] = [profile.sourceDirectory, profile.buildDirectory].map((folder) =>
    pathBelow(folder, file),
  );
  return inSources !== undefined && inBuild === undefined;
}

/** The lines that the user can change, by their total time. */
export function callsInProject(profile: ConfigureProfile): CallCost[] {
  return profile.calls
    .filter((call) => isInProject(call, profile))
    .sort((a, b) => b.totalSeconds - a.totalSeconds);
}
