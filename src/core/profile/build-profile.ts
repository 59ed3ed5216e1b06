// Where the time of one build went, as plain JSON. The pages share this file, so it uses nothing of Node.
//
// `profileLastBuild` in last-build.ts and `profileFullBuild` in full-build.ts make a profile, and
// `compareProfiles` in comparison.ts holds two against each other. `keptProfiles` in history.ts gives the earlier
// full profiles, and `writeTrace` and `readTrace` in chrome-trace.ts save and load one.
import type { Location } from '../system/location';

/** One command that the build tool ran. */
export interface Step {
  /** Its first output, relative to the build directory if it lies there. No two steps of a profile share one. */
  readonly output: string;
  /** Empty for a step of no target. */
  readonly target: string;
  readonly kind: 'compile' | 'link' | 'custom';
  /** Seconds since the build began. */
  readonly start: number;
  readonly seconds: number;
  /** The job that ran it, from 0. The steps of one lane do not overlap. */
  readonly lane: number;
  /** The file that it compiles, or else the CMake line of its custom command or target. */
  readonly location?: Location;
}

export interface TargetTime {
  readonly name: string;
  /** The sum over its steps. */
  readonly seconds: number;
  readonly steps: number;
  readonly location?: Location;
}

/** From `start` to the next entry, or to the end of the build, this many cores had no step to run. */
export interface IdleCores {
  readonly start: number;
  readonly cores: number;
}

/** What touching a header costs. */
export interface HeaderCost {
  /** An absolute path. */
  readonly file: string;
  /** The sum over the steps that would run again, links included. */
  readonly seconds: number;
  readonly steps: number;
  /** How many of those steps read it themselves. */
  readonly includedBy: number;
  /** It lies outside the source and build directories. */
  readonly isExternal: boolean;
}

/** The time that Clang spent on one header or template, in all the files that it compiled. */
export interface CompilerTime {
  /** The absolute path of a header, or a template's name without its arguments. */
  readonly name: string;
  /** With what it includes, or instantiates, in turn. */
  readonly seconds: number;
  /** How often it was parsed or instantiated. */
  readonly count: number;
  /** The header, or the template's definition. If Clang does not name that, the source that spent most on it. */
  readonly location?: Location;
}

export interface BuildProfile {
  /** The last build of the active directory, or a build of everything in a directory of its own. */
  readonly kind: 'last' | 'full';
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  /** The kit and variant, or the preset, and the targets that were asked for. Empty if they are not known. */
  readonly label: string;
  /** When the build ended, in milliseconds since 1970. */
  readonly endedAt: number;
  /** A full profile's build failed, so the steps are those that ran until then. */
  readonly hasFailed: boolean;
  /** From the start of the first step to the end of the last. */
  readonly seconds: number;
  /** The sum over all steps. */
  readonly workSeconds: number;
  /** The most steps that ran at once. */
  readonly lanes: number;
  readonly cores: number;
  /** The slowest first. */
  readonly steps: readonly Step[];
  /** The outputs of the heaviest chain of steps that had to wait for each other, from first to last. */
  readonly criticalPath: readonly string[];
  readonly criticalSeconds: number;
  /** The slowest first. */
  readonly targets: readonly TargetTime[];
  /** In order of time. */
  readonly idle: readonly IdleCores[];
  /** The sum over all cores. */
  readonly idleSeconds: number;
  /** The project's own headers, the costliest first, and then the external ones in the same order. */
  readonly headers: readonly HeaderCost[];
  /** The slowest first. Only a full profile with Clang has these two. */
  readonly parsedHeaders: readonly CompilerTime[];
  readonly templates: readonly CompilerTime[];
  /** Sentences on what could not be measured, and what that would need. */
  readonly notes: readonly string[];
}

/** Seconds in two profiles. One of the two is missing if that profile does not have the item. */
export interface Change {
  readonly name: string;
  readonly before?: number;
  readonly after?: number;
  /** Positive where it became slower. */
  readonly difference: number;
  readonly location?: Location;
}

/** In each list the greatest difference, up or down, comes first. */
export interface ProfileComparison {
  /** The build's duration, its work, its critical path and its idle cores. */
  readonly totals: readonly Change[];
  readonly targets: readonly Change[];
  readonly steps: readonly Change[];
  readonly headers: readonly Change[];
  readonly parsedHeaders: readonly Change[];
  readonly templates: readonly Change[];
  /** Sentences on why the two may not be comparable. */
  readonly notes: readonly string[];
}
