import type { StatusLine } from './status-line';

/** A piece of work that the build tool announced. */
export interface BuildStep {
  readonly tool: 'ninja' | 'make' | 'msbuild';
  /** The same in every build that does this work. Absent when the announcement has nothing so stable. */
  readonly id?: string;
  /** Whether it compiles a translation unit. The id is then the object file or, for MSBuild, the source's name. */
  readonly compiles: boolean;
}

const COMPILING = /^Building [\w-]{1,20} object /;
const OBJECT = ' object ';
const LINKING = /^Linking [\w-]{1,20} (?:executable|(?:static|shared) (?:library|module)) /;
const REGENERATING = /^Re-(?:running CMake|checking globbed)|--regenerate-during-build|VerifyGlobs\.cmake$/;
const OUTPUT_ARGUMENT = / (?:-o |[-/]Fo|\/out:)(?:"([^"]{1,4096})"|([^\s"]{1,4096}))/;
const OBJECT_FILE = /\.(?:o|obj|[gp]ch)$/;
const RAW_COMMAND = /^(?:cd |: && |"?\/|"?[A-Za-z]:[\\/]|cmd\.exe )/;
const MSBUILD_SOURCE =
  /^ {0,8}(?:\d{1,4}>)? {0,8}([^\s"*/:<>?\\|][^"*/:<>?\\|]{0,255}\.(?:c|cc|cpp|cxx|cppm|ixx))$/i;
const MSBUILD_FINISHED = /\.vcxproj -> |^Build (?:succeeded|FAILED)\.$/;

/** The step that a status line announces. Keeping the build system up to date does not count as one. */
export function stepOfStatus({ tool, description }: StatusLine): BuildStep | undefined {
  if (COMPILING.test(description))
    return {
      tool,
      id: normalize(description.slice(description.indexOf(OBJECT) + OBJECT.length)),
      compiles: true,
    };
  const linking = LINKING.exec(description);
  if (linking) return { tool, id: normalize(description.slice(linking[0].length)), compiles: false };
  if (REGENERATING.test(description)) return undefined;
  if (description.startsWith('Built target ')) return { tool, compiles: false };
  if (!RAW_COMMAND.test(description)) return { tool, id: description, compiles: false };

  // A verbose Ninja prints the command instead. Its output file gives the same id as the description would.
  const [, quoted, plain] = OUTPUT_ARGUMENT.exec(description) ?? [];
  const output = quoted ?? plain;
  if (output === undefined) return { tool, compiles: false };
  return { tool, id: normalize(output), compiles: OBJECT_FILE.test(output) };
}

/** MSBuild has no status lines: it passes on the bare file name that the compiler prints when it starts. */
export function stepOfMsBuildLine(line: string): BuildStep | undefined {
  const source = MSBUILD_SOURCE.exec(line)?.[1];
  if (source !== undefined) return { tool: 'msbuild', id: source.toLowerCase(), compiles: true };
  return MSBUILD_FINISHED.test(line) ? { tool: 'msbuild', compiles: false } : undefined;
}

function normalize(output: string): string {
  return output.includes('\\') ? output.replaceAll('\\', '/') : output;
}
