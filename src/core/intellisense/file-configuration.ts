import path from 'node:path';
import type { CompileGroup } from '../driver/file-api/target-details';
import type { Snapshot } from '../driver/snapshot';
import { sortFlags } from './compiler-flags';
import { type LanguageStandard, standardOf } from './language-standard';
import { splitFragment } from './split-fragment';

/** What an editor needs in order to read a file as the compiler does. */
export interface FileConfiguration {
  /** With the folders that hold frameworks. */
  readonly includePath: string[];
  readonly defines: string[];
  readonly forcedInclude: string[];
  readonly standard?: LanguageStandard;
  readonly compilerPath?: string;
  /** Unquoted, and without those that the other lists hold. */
  readonly compilerArgs: string[];
}

export function configurationOf(
  { buildDirectory, cache, toolchains }: Snapshot,
  group: CompileGroup,
  platform: NodeJS.Platform,
): FileConfiguration {
  const compiler = toolchains.find(({ language }) => language === group.language)?.compiler;
  const compilerPath = compiler?.path ?? cache.get(`CMAKE_${group.language}_COMPILER`)?.text;
  // A compiler such as "zig cc" keeps its further words here.
  const leadingArgs = cache.get(`CMAKE_${group.language}_COMPILER_ARG1`)?.text ?? '';
  const flags = sortFlags(
    [leadingArgs, ...group.fragments].flatMap((fragment) => splitFragment(fragment, platform)),
    /(^|[\\/-])cl(\.exe)?$/i.test(compilerPath ?? '') ? 'msvc' : 'gnu',
  );
  const includes = [
    ...group.includes,
    ...flags.includes.map((include) => path.resolve(buildDirectory, include)),
    ...group.frameworks.map((framework) => path.dirname(framework)),
  ];
  return {
    includePath: [...new Set(includes)],
    defines: [...group.defines, ...flags.defines],
    forcedInclude: flags.forcedIncludes,
    standard: standardOf(flags.others),
    compilerPath,
    compilerArgs: [
      ...flags.others,
      // CMake passes these two as well, but reports them apart from the flags.
      ...(compiler?.target && compiler.id?.includes('Clang') ? [`--target=${compiler.target}`] : []),
      ...(group.sysroot === undefined ? [] : [`--sysroot=${group.sysroot}`]),
    ],
  };
}
