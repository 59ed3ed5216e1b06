// Each reduces a reply object to the little that is kept in memory.
import path from 'node:path';
import type { Snapshot, Target, Toolchain } from '../snapshot';
import type {
  CacheObject,
  CMakeFilesObject,
  CodemodelObject,
  TargetObject,
  ToolchainsObject,
} from './reply-objects';

interface Configuration {
  readonly name: string;
  readonly targetFiles: readonly string[];
  readonly hasInstallRules: boolean;
}

interface Codemodel {
  readonly sourceDirectory: string;
  readonly configurations: readonly Configuration[];
}

export function extractCodemodel({ paths, configurations }: CodemodelObject): Codemodel {
  return {
    sourceDirectory: path.resolve(paths.source),
    configurations: configurations.map(({ name, targets, directories }) => ({
      name,
      targetFiles: targets.map((target) => target.jsonFile),
      hasInstallRules: directories.some((directory) => directory.hasInstallRule),
    })),
  };
}

/** `undefined` for the generator's own targets, such as ZERO_CHECK. */
export function extractTarget(target: TargetObject, buildDirectory: string): Target | undefined {
  if (target.isGeneratorProvided) return undefined;
  const artifact = target.type === 'OBJECT_LIBRARY' ? undefined : target.artifacts?.[0]?.path;
  return {
    name: target.name,
    type: target.type,
    artifact: artifact && path.resolve(buildDirectory, artifact),
    folder: target.folder?.name,
    ...(target.debugger && { workingDirectory: target.debugger.workingDirectory }),
  };
}

export function extractCache({ entries }: CacheObject): Snapshot['cache'] {
  return new Map(entries.map(({ name, type, value }) => [name, { type, text: value }]));
}

export function extractInputs({ paths, inputs }: CMakeFilesObject): string[] {
  const written = inputs.filter((input) => !input.isGenerated);
  return [...new Set(written.map((input) => path.resolve(paths.source, input.path)))];
}

export function extractToolchains({ toolchains }: ToolchainsObject): Toolchain[] {
  return toolchains.map(({ language, compiler: { path, id, version } }) => ({
    language,
    compiler: { path, id, version },
  }));
}
