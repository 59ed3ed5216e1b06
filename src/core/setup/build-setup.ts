import type { CacheEntries } from '../settings/cache-entries';
import type { TracedEnvironment } from '../settings/layered-environment';
import type { Environment } from '../system/environment';
import type { Invocation } from '../system/process';
import type { CMakeProgram } from './cmake-program';
import { allTargetOf, type Generator } from './generator';
import type { GeneratorChoice } from './generator-resolver';

/** Enough to read a configured project. Working it out rarely needs to run anything. */
export interface BuildLocation {
  readonly buildDirectory: string;
  /** `undefined` leaves the choice to the project. */
  readonly buildType?: string;
}

/** Everything that decides how a project is configured and built, and who decided it. A plain value. */
export interface BuildSetup extends BuildLocation {
  /** The names of the kit and variant, or of the presets, that it was made from. */
  readonly selection: Readonly<Record<string, string | undefined>>;
  readonly cmake: CMakeProgram;
  readonly shell?: string;
  readonly sourceDirectory: string;
  readonly generator: GeneratorChoice;
  readonly cache: CacheEntries;
  /** A digest of what selects the toolchain besides cache entries, such as a setup script. */
  readonly toolchainEnvironment: string;
  readonly configure: ToolCall & {
    /** The part of `args` that is neither a cache entry nor a directory or generator. */
    readonly extraArgs: readonly string[];
  };
  /** Its `args` go up to the targets, which each build adds. */
  readonly build: ToolCall & {
    readonly defaultTargets: readonly string[];
    readonly toolArgs: readonly string[];
  };
  /** Those that the request asked for. */
  readonly companions: Readonly<Partial<Record<Companion, CompanionCall>>>;
}

/** CTest and CPack. */
export type Companion = 'test' | 'package';

/** How one tool is started. */
export interface ToolCall {
  readonly args: readonly string[];
  /** Only where it matters. */
  readonly cwd?: string;
  /** The environment that the tool works in. */
  readonly environment: TracedEnvironment;
  /** The one that it is started in, where that differs: given `--preset`, it adds the preset's variables itself. */
  readonly startEnvironment?: Environment;
  /** Sentences for the output, on what is surprising about this call. */
  readonly notes?: readonly string[];
}

export interface CompanionCall extends ToolCall {
  readonly command: string;
  /** No preset names a configuration, so it is to be that of the model. */
  readonly needsConfiguration: boolean;
}

export interface SetupRequest {
  /** The generator of the cache in a build directory, if that cache is going to be kept. */
  readonly keptGenerator: (buildDirectory: string) => Promise<Generator | undefined>;
  /** Their settings are read only on request, so that a mistake in them keeps nobody from building. */
  readonly companions?: readonly Companion[];
  readonly signal?: AbortSignal;
}

/** Turns what the user selected into a setup. It changes nothing on disk. */
export interface SetupSource {
  locate(): Promise<BuildLocation>;
  resolve(request: SetupRequest): Promise<BuildSetup>;
}

export function configureInvocation(setup: BuildSetup, args: readonly string[]): Invocation {
  return invocationOf(setup, setup.cmake.path, { ...setup.configure, args });
}

/** No targets means the default ones. */
export function buildInvocation(setup: BuildSetup, targets: readonly string[]): Invocation {
  const { build } = setup;
  // A remembered "all" must keep working after a switch to Visual Studio, and the reverse.
  const names = (targets.length > 0 ? targets : build.defaultTargets).map((name) =>
    /^(all|ALL_BUILD)$/.test(name) ? allTargetOf(setup.generator.value) : name,
  );
  const args = [
    ...build.args,
    ...(names.length > 0 ? ['--target', ...names] : []),
    ...(build.toolArgs.length > 0 ? ['--', ...build.toolArgs] : []),
  ];
  return invocationOf(setup, setup.cmake.path, { ...build, args });
}

export function companionOf(setup: BuildSetup, companion: Companion): CompanionCall {
  const call = setup.companions[companion];
  if (!call) throw new Error(`The setup was resolved without its ${companion} call.`);
  return call;
}

/** `configuration` is that of the model. */
export function companionInvocation(setup: BuildSetup, companion: Companion, configuration = ''): Invocation {
  const call = companionOf(setup, companion);
  const args = [...(call.needsConfiguration && configuration ? ['-C', configuration] : []), ...call.args];
  return invocationOf(setup, call.command, { ...call, args });
}

function invocationOf({ shell }: BuildSetup, command: string, call: ToolCall): Invocation {
  return {
    command,
    shell,
    args: call.args,
    cwd: call.cwd,
    environment: call.startEnvironment ?? call.environment.variables,
  };
}

/** Every cache entry and variable, with those that were overridden, for whoever looks for secrets. */
export function namedValuesOf({
  cache,
  configure,
  build,
  companions,
}: BuildSetup): (readonly [string, string])[] {
  const calls = [configure, build, ...Object.values(companions)];
  return [
    ...[...cache].flatMap(([name, entry]) =>
      [entry, ...entry.overridden].map(({ value }) => [name, value.text] as const),
    ),
    ...calls.flatMap(({ environment }) => [...environment.variables.entries()]),
  ];
}
