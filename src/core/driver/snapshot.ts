import type { CacheValue } from '../settings/cache-entries';

export interface Target {
  readonly name: string;
  /** As CMake says it: `EXECUTABLE`, `STATIC_LIBRARY`, `UTILITY` and so on. */
  readonly type: string;
  readonly sourceDirectory: string;
  /** Where the rest is, for `readTargetDetails`. */
  readonly replyFile: string;
  /** The absolute path of the file that it produces. */
  readonly artifact?: string;
  /** For a program, the absolute paths that `install(TARGETS)` copies it to. */
  readonly installedFiles?: readonly string[];
  /** Its `DEBUGGER_WORKING_DIRECTORY` property, which CMake reports from 4.0 on. */
  readonly workingDirectory?: string;
  /** Its `TEST_LAUNCHER` and then its `CROSSCOMPILING_EMULATOR`, which CMake reports from 3.29 on. */
  readonly launchers?: readonly { readonly command: string; readonly args: readonly string[] }[];
  /** Its `FOLDER` property. */
  readonly folder?: string;
}

/** One `project()` call. */
export interface CMakeProject {
  readonly name: string;
  readonly sourceDirectory: string;
  readonly hasInstallRules: boolean;
  readonly targets: readonly Target[];
}

export interface Toolchain {
  readonly language: string;
  readonly compiler: {
    readonly path?: string;
    readonly id?: string;
    readonly version?: string;
    readonly target?: string;
  };
}

/** A configured project, as one run of CMake left it. It never changes; a new run gives a new snapshot. */
export interface Snapshot {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  /** The build type that `targets` describes. */
  readonly configuration: string;
  readonly targets: readonly Target[];
  /** The top one first. */
  readonly projects: readonly CMakeProject[];
  readonly hasInstallRules: boolean;
  readonly cache: ReadonlyMap<string, CacheValue>;
  /** Empty before CMake 3.20. */
  readonly toolchains: readonly Toolchain[];
  /** The absolute paths of the files that CMake read, without those that it wrote itself. */
  readonly inputs: readonly string[];
  /** When CMake finished, by the file system's clock. */
  readonly generatedAt: number;
}

export interface Executable extends Target {
  readonly artifact: string;
}

export function executablesOf(snapshot: Snapshot): Executable[] {
  return snapshot.targets.filter(
    (target): target is Executable => target.type === 'EXECUTABLE' && target.artifact !== undefined,
  );
}
