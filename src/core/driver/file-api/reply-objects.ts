// The parts that we read of the objects in cmake-file-api(7).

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
    readonly directories: readonly { readonly hasInstallRule?: boolean }[];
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
}

export interface CacheObject {
  readonly entries: readonly { readonly name: string; readonly type: string; readonly value: string }[];
}

export interface CMakeFilesObject {
  readonly paths: Paths;
  readonly inputs: readonly { readonly path: string; readonly isGenerated?: boolean }[];
}

export interface ToolchainsObject {
  readonly toolchains: readonly {
    readonly language: string;
    readonly compiler: { readonly path?: string; readonly id?: string; readonly version?: string };
  }[];
}
