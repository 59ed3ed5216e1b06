import { findVisualStudios } from '../kits/vswhere';
import type { Environment } from '../system/environment';
import type { Host } from '../system/host';
import { findProgram } from '../system/programs';
import type { CMakeProgram } from './cmake-program';
import { baseNameOf } from './generator';

const ninja = ['ninja', 'ninja-build', 'samu'];

/** The names under which CMake looks for each generator's build tool. */
const buildTools: Record<string, readonly string[]> = {
  Ninja: ninja,
  'Ninja Multi-Config': ninja,
  'Unix Makefiles': ['make', 'gmake', 'smake'],
  'MSYS Makefiles': ['make'],
  'MinGW Makefiles': ['mingw32-make'],
  'NMake Makefiles': ['nmake'],
  'NMake Makefiles JOM': ['jom'],
  'Borland Makefiles': ['make'],
  'Watcom WMake': ['wmake'],
  Xcode: ['xcodebuild'],
};

/** Why a generator cannot be used, or `undefined` if it can. */
export async function whyUnavailable(
  generator: string,
  cmake: CMakeProgram,
  host: Host,
  environment: Environment,
): Promise<string | undefined> {
  const name = baseNameOf(generator);
  if (!cmake.generators.some((known) => known.name === name))
    return `CMake ${cmake.version} does not know it`;

  const major = /^Visual Studio (\d+)/.exec(name)?.[1];
  if (major) {
    const installations = await findVisualStudios(host);
    const isInstalled = installations.some(({ installationVersion }) =>
      installationVersion.startsWith(`${major}.`),
    );
    return isInstalled ? undefined : 'it is not installed';
  }

  const tools = buildTools[name] ?? [];
  for (const tool of tools) if (await findProgram(tool, environment)) return undefined;
  return tools[0] && `${tools[0]} is not on PATH`;
}
