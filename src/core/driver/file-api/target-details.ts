import { readFileSync } from 'node:fs';
import { resolvePath } from '../../system/files';
import type { Location } from '../../system/location';
import type { Snapshot, Target } from '../snapshot';
import type { TargetObject } from './reply-objects';

export interface CompileGroup {
  readonly language: string;
  /** As in `CXX_STANDARD`, where one is set. */
  readonly standard?: string;
  /** Pieces of the command line, quoted for the platform's shell. */
  readonly fragments: readonly string[];
  readonly includes: readonly string[];
  readonly frameworks: readonly string[];
  readonly precompiledHeaders: readonly string[];
  readonly defines: readonly string[];
  readonly sysroot?: string;
}

export interface Source {
  readonly file: string;
  /** Missing for a file that is not compiled, such as a header. */
  readonly compileGroup?: CompileGroup;
  /** Its `source_group()`, with a backslash between levels. */
  readonly sourceGroup: string;
  readonly isGenerated: boolean;
}

export interface TargetDetails {
  readonly sources: readonly Source[];
  readonly compileGroups: readonly CompileGroup[];
  readonly artifacts: readonly string[];
  readonly fileName?: string;
  /** The call that made the target, followed by the calls that led to it. */
  readonly backtrace: readonly Location[];
}

/**
 * What a snapshot leaves on disk to stay small. It reads one small file, synchronously, as the API's getters need.
 * `undefined` once a later configure has removed that file; the next snapshot then follows.
 */
export function readTargetDetails(
  { sourceDirectory, buildDirectory }: Snapshot,
  target: Target,
): TargetDetails | undefined {
  const object = readTargetObject(target.replyFile);
  if (!object) return undefined;
  const compileGroups = (object.compileGroups ?? []).map((group) => ({
    language: group.language,
    standard: group.languageStandard?.standard,
    fragments: (group.compileCommandFragments ?? []).map(({ fragment }) => fragment),
    includes: (group.includes ?? []).map((include) => resolvePath(include.path)),
    frameworks: (group.frameworks ?? []).map((framework) => framework.path),
    precompiledHeaders: (group.precompileHeaders ?? []).map(({ header }) => header),
    defines: (group.defines ?? []).map(({ define }) => define),
    sysroot: group.sysroot?.path,
  }));
  const sources = object.sources.map((source) => ({
    file: resolvePath(sourceDirectory, source.path),
    compileGroup: compileGroups[source.compileGroupIndex ?? -1],
    sourceGroup: object.sourceGroups?.[source.sourceGroupIndex ?? -1]?.name ?? '',
    isGenerated: source.isGenerated ?? false,
  }));

  const backtrace = framesOf(object, object.backtrace, sourceDirectory).map(({ file, line }) => ({
    file,
    line,
  }));
  const artifacts = (object.artifacts ?? []).map((artifact) => resolvePath(buildDirectory, artifact.path));
  return { sources, compileGroups, artifacts, fileName: object.nameOnDisk, backtrace };
}

export function readTargetObject(replyFile: string): TargetObject | undefined {
  try {
    return JSON.parse(readFileSync(replyFile, 'utf8')) as TargetObject;
  } catch {
    return undefined;
  }
}

/** A call in a CMake file. */
export interface Frame extends Location {
  /** In lower case. */
  readonly command: string;
}

/** The call at a node of a target's backtraces, followed by the calls that led to it. */
export function framesOf(
  { backtraceGraph: { files, commands, nodes } }: Pick<TargetObject, 'backtraceGraph'>,
  backtrace: number | undefined,
  sourceDirectory: string,
): Frame[] {
  const frames = [];
  for (let node = nodes[backtrace ?? -1]; node; node = nodes[node.parent ?? -1]) {
    if (node.line === undefined) continue;
    const file = resolvePath(sourceDirectory, files[node.file] ?? '');
    frames.push({ file, line: node.line, command: commands[node.command ?? -1]?.toLowerCase() ?? '' });
  }
  return frames;
}
