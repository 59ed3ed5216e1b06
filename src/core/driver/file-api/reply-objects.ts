// The parts that we read of the objects in cmake-file-api(7).
import type { Toolchain } from '../snapshot';

interface Paths {
  readonly source: string;
  readonly build: string;
}

export interface IndexObject {
  readonly objects: readonly {
    readonly kind: string;
    readonly version: { readonly major: number };
    readonly jsonFile: string;
  }[];
}

export interface CodemodelObject {
  readonly paths: Paths;
  readonly configurations: readonly {
    readonly name: string;
    readonly directories: readonly { readonly source: string; readonly hasInstallRule?: boolean }[];
    readonly projects: readonly {
      readonly name: string;
      readonly directoryIndexes: readonly number[];
      readonly targetIndexes?: readonly number[];
    }[];
    readonly targets: readonly { readonly jsonFile: string }[];
  }[];
}

export interface TargetObject {
  readonly name: string;
  readonly type: string;
  readonly artifacts?: readonly { readonly path: string }[];
  readonly folder?: { readonly name: string };
  readonly debugger?: { readonly workingDirectory?: string };
  readonly isGeneratorProvided?: boolean;
  readonly paths: Paths;
  readonly nameOnDisk?: string;
  readonly backtrace?: number;
  readonly backtraceGraph: {
    readonly files: readonly string[];
    readonly nodes: readonly { readonly file: number; readonly line?: number; readonly parent?: number }[];
  };
  readonly sources: readonly {
    readonly path: string;
    readonly compileGroupIndex?: number;
    readonly sourceGroupIndex?: number;
    readonly isGenerated?: boolean;
  }[];
  readonly sourceGroups?: readonly { readonly name: string }[];
  readonly compileGroups?: readonly {
    readonly language: string;
    readonly languageStandard?: { readonly standard: string };
    readonly compileCommandFragments?: readonly { readonly fragment: string }[];
    readonly includes?: readonly { readonly path: string }[];
    readonly frameworks?: readonly { readonly path: string }[];
    readonly precompileHeaders?: readonly { readonly header: string }[];
    readonly defines?: readonly { readonly define: string }[];
    readonly sysroot?: { readonly path: string };
  }[];
}

export interface CacheObject {
  readonly entries: readonly { readonly name: string; readonly type: string; readonly value: string }[];
}

export interface CMakeFilesObject {
  readonly paths: Paths;
  readonly inputs: readonly { readonly path: string; readonly isGenerated?: boolean }[];
}

export interface ToolchainsObject {
  readonly toolchains: readonly Toolchain[];
}
