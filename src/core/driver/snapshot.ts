import type { CacheValue } from '../setup/cache-entries';

export interface Target {
  readonly name: string;
  /** As CMake says it: `EXECUTABLE`, `STATIC_LIBRARY`, `UTILITY` and so on. */
  readonly type: string;
  /** The absolute path of the file that it produces. */
  readonly artifact?: string;
  /** Its `DEBUGGER_WORKING_DIRECTORY` property, which CMake reports from 4.0 on. */
  readonly workingDirectory?: string;
  /** Its `FOLDER` property. */
  readonly folder?: string;
}

export interface Toolchain {
  readonly language: string;
  readonly compiler: { readonly path?: string; readonly id?: string; readonly version?: string };
}

/** A configured project, as one run of CMake left it. It never changes; a new run gives a new snapshot. */
export interface Snapshot {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  /** The build type that `targets` describes. */
  readonly configuration: string;
  readonly targets: readonly Target[];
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
