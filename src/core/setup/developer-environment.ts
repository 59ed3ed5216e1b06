import path from 'node:path';
import {
  findInstallationFor,
  type ToolchainArchitectures,
  vcvarsCall,
  vcvarsName,
} from '../kits/visual-studio';
import type { ConfigurePreset } from '../presets/preset';
import type { LayeredEnvironment } from '../settings/layered-environment';
import { within } from '../settings/origin';
import type { SettingValue } from '../settings/settings';
import { type Environment, findProgram } from '../system/environment';
import type { Host } from '../system/host';
import type { ProjectContext } from './project-context';

/** The version of the compiler that each toolset name stands for. */
const toolsetVersions: Record<string, string> = { v140: '14.0', v141: '14.1', v142: '14.2' };

export interface DeveloperEnvironment extends ToolchainArchitectures {
  readonly args: readonly string[];
}

/** Which of Visual Studio's environments a preset is to run in, if any. `environment` is the one it has without. */
export async function developerEnvironmentFor(
  preset: ConfigurePreset,
  policy: SettingValue<'useVsDeveloperEnvironment'>,
  host: Host,
  environment: Environment,
): Promise<DeveloperEnvironment | undefined> {
  if (host.platform !== 'win32' || policy === 'never') return undefined;
  const options = (preset.toolset?.value ?? '').split(',').map((option) => option.trim());
  const option = (name: string): string | undefined =>
    options.find((text) => text.startsWith(`${name}=`))?.slice(name.length + 1);
  const hostArchitecture = vcvarsName(option('host') ?? (host.arch === 'ia32' ? 'x86' : host.arch));
  const target = vcvarsName(preset.architecture?.value?.split(',')[0] ?? hostArchitecture);
  const version = option('version') ?? toolsetVersions[options[0] ?? ''];
  const isWanted = policy === 'always' || (await isNeeded(preset, target, environment));
  return isWanted
    ? { host: hostArchitecture, target, args: version ? [`-vcvars_ver=${version}`] : [] }
    : undefined;
}

async function isNeeded(preset: ConfigurePreset, target: string, environment: Environment): Promise<boolean> {
  // That generator finds its compiler by itself.
  if (preset.generator === undefined || preset.generator.startsWith('Visual Studio')) return false;
  const compilers = [
    ...['C', 'CXX'].map((language) => preset.cache.get(`CMAKE_${language}_COMPILER`)?.value.text),
    ...['CC', 'CXX'].map((name) => environment.get(name)),
  ].flatMap((compiler) => (compiler ? [path.win32.basename(compiler)] : []));
  const isExternal = [preset.architecture, preset.toolset].some((field) => field?.strategy === 'external');
  const usesMicrosofts =
    compilers.length > 0
      ? compilers.some((name) => /^(clang-)?cl(\.exe)?$/i.test(name) || (isExternal && /^clang/i.test(name)))
      : isExternal;
  if (!usesMicrosofts) return false;

  // The editor may have been started from a developer prompt.
  const present = environment.get('VSCMD_ARG_TGT_ARCH');
  const fits =
    present === undefined || preset.architecture?.value === undefined || vcvarsName(present) === target;
  return !(fits && (await findProgram('cl.exe', environment)));
}

export async function withDeveloperEnvironment(
  base: LayeredEnvironment,
  wanted: DeveloperEnvironment,
  preset: ConfigurePreset,
  { workspace: { host, log, folder }, caches }: ProjectContext,
  signal?: AbortSignal,
): Promise<LayeredEnvironment> {
  const variables = await caches.scripts.ofToolchain(
    wanted,
    await base.evaluate(),
    { host, log, cwd: folder.path, signal },
    async () => vcvarsCall(await findInstallationFor(wanted, host), wanted, wanted.args),
  );
  return base.withLiteral(
    { ...within(preset.origin, 'architecture'), label: "Visual Studio's developer environment" },
    variables,
  );
}
