import type { Invocation } from '../system/process';
import type { CacheEntries } from './cache-entries';
import type { CMakeProgram } from './cmake-program';
import { allTargetOf, type Generator } from './generator';
import type { GeneratorChoice } from './generator-resolver';
import type { TracedEnvironment } from './layered-environment';

/** Enough to read a configured project. Working it out rarely needs to run anything. */
export interface BuildLocation {
  readonly buildDirectory: string;
  /** `undefined` leaves the choice to the project. */
  readonly buildType?: string;
}

/** Everything that decides how a project is configured and built, and who decided it. A plain value. */
export interface BuildSetup extends BuildLocation {
  readonly cmake: CMakeProgram;
  readonly shell?: string;
  readonly sourceDirectory: string;
  readonly generator: GeneratorChoice;
  readonly cache: CacheEntries;
  /** A digest of what selects the toolchain besides cache entries, such as a setup script. */
  readonly toolchainEnvironment: string;
  readonly configure: {
    /** The whole command line, cache entries included. */
    readonly args: readonly string[];
    /** The part of it that is neither a cache entry nor a directory or generator. */
    readonly extraArgs: readonly string[];
    readonly environment: TracedEnvironment;
  };
  readonly build: {
    /** Up to the targets, which each build adds. */
    readonly args: readonly string[];
    readonly toolArgs: readonly string[];
    readonly environment: TracedEnvironment;
  };
}

export interface SetupRequest {
  /** The generator of the cache in a build directory, if that cache is going to be kept. */
  readonly keptGenerator: (buildDirectory: string) => Promise<Generator | undefined>;
  readonly signal?: AbortSignal;
}

/** Turns what the user selected into a setup. It changes nothing on disk. */
export interface SetupSource {
  locate(): Promise<BuildLocation>;
  resolve(request: SetupRequest): Promise<BuildSetup>;
}

export function configureInvocation(setup: BuildSetup, args: readonly string[]): Invocation {
  const { cmake, shell, buildDirectory, configure } = setup;
  return {
    command: cmake.path,
    args,
    shell,
    cwd: buildDirectory,
    environment: configure.environment.variables,
  };
}

export function buildInvocation(setup: BuildSetup, targets: readonly string[]): Invocation {
  const { cmake, shell, buildDirectory, build } = setup;
  // A remembered "all" must keep working after a switch to Visual Studio, and the reverse.
  const names = targets.map((name) =>
    /^(all|ALL_BUILD)$/.test(name) ? allTargetOf(setup.generator.value) : name,
  );
  const args = [
    ...build.args,
    ...(names.length > 0 ? ['--target', ...names] : []),
    ...(build.toolArgs.length > 0 ? ['--', ...build.toolArgs] : []),
  ];
  return { command: cmake.path, args, shell, cwd: buildDirectory, environment: build.environment.variables };
}
