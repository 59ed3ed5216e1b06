// Each reduces a reply object to the little that is kept in memory.
import { resolvePath } from '../../system/files';
import type { CMakeProject, Snapshot, Target, Toolchain } from '../snapshot';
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
  readonly projects: readonly (Omit<CMakeProject, 'targets'> & {
    readonly targetIndexes: readonly number[];
  })[];
}

interface Codemodel {
  readonly sourceDirectory: string;
  readonly configurations: readonly Configuration[];
}

export function extractCodemodel({ paths, configurations }: CodemodelObject): Codemodel {
  return {
    sourceDirectory: resolvePath(paths.source),
    configurations: configurations.map(({ name, targets, directories, projects }) => ({
      name,
      targetFiles: targets.map((target) => target.jsonFile),
      projects: projects.map(({ name: projectName, directoryIndexes, targetIndexes = [] }) => {
        const top = directories[directoryIndexes[0] ?? 0];
        return {
          name: projectName,
          sourceDirectory: resolvePath(paths.source, top?.source ?? ''),
          hasInstallRules: top?.hasInstallRule ?? false,
          targetIndexes,
        };
      }),
    })),
  };
}

/** `undefined` for the generator's own targets, such as ZERO_CHECK. */
export function extractTarget(
  target: TargetObject,
  replyFile: string,
  { sourceDirectory, buildDirectory }: Pick<Snapshot, 'sourceDirectory' | 'buildDirectory'>,
): Target | undefined {
  if (target.isGeneratorProvided) return undefined;
  const artifact = target.type === 'OBJECT_LIBRARY' ? undefined : target.artifacts?.[0]?.path;
  return {
    name: target.name,
    type: target.type,
    sourceDirectory: resolvePath(sourceDirectory, target.paths.source),
    replyFile,
    artifact: artifact && resolvePath(buildDirectory, artifact),
    folder: target.folder?.name,
    ...(target.debugger && { workingDirectory: target.debugger.workingDirectory }),
  };
}

export function extractCache({ entries }: CacheObject): Snapshot['cache'] {
  return new Map(entries.map(({ name, type, value }) => [name, { type, text: value }]));
}

export function extractInputs({ paths, inputs }: CMakeFilesObject): string[] {
  const written = inputs.filter((input) => !input.isGenerated);
  return [...new Set(written.map((input) => resolvePath(paths.source, input.path)))];
}

export function extractToolchains({ toolchains }: ToolchainsObject): Toolchain[] {
  return toolchains.map(({ language, compiler: { path, id, version, target } }) => ({
    language,
    compiler: { path, id, version, target },
  }));
}
