import type { Scope } from '../settings/expansion';
import type { Environment } from '../system/environment';
import type { Host } from '../system/host';
import { probeCompiler } from './compilers';
import type { Kit } from './kit';
import { architecturesOf, installationOf } from './visual-studio';

export type KitIdentity = Pick<Kit, 'vendor' | 'version' | 'triple'>;

const UNKNOWN = 'unknown';

const operatingSystems: [RegExp, string][] = [
  [/windows|mingw|msvc|win32/, 'win32'],
  [/cygwin|msys/, 'cygwin'],
  [/darwin|macos/, 'osx'],
  [/android/, 'android'],
  [/linux/, 'linux'],
  [/freebsd/, 'freebsd'],
  [/emscripten/, 'emscripten'],
  [/none|elf|eabi/, 'none'],
];

const architectures: [RegExp, string][] = [
  [/^(x86_64|amd64|x64)$/, 'x64'],
  [/^(i\d86|x86)$/, 'x86'],
  [/^(aarch64|arm64)/, 'aarch64'],
  [/^(arm|thumb)/, 'arm'],
];

/** `${buildKit}` and its kin. `identify` is called only for what the kit does not say itself. */
export function kitVariables(kit: Kit, host: Host, identify: () => Promise<KitIdentity>): Scope['variables'] {
  const fact = async (key: keyof KitIdentity): Promise<string> =>
    kit[key] ?? (await identify())[key] ?? UNKNOWN;
  const versionPart = async (index: number): Promise<string> =>
    (await fact('version')).split('.')[index] ?? '0';
  return {
    buildKit: () => kit.name,
    buildKitVendor: () => fact('vendor'),
    buildKitTriple: () => fact('triple'),
    buildKitVersion: () => fact('version'),
    buildKitVersionMajor: () => versionPart(0),
    buildKitVersionMinor: () => versionPart(1),
    buildKitHostOs: () => classify(host.platform, operatingSystems) ?? host.platform,
    buildKitTargetOs: async () => classify(await fact('triple'), operatingSystems) ?? UNKNOWN,
    async buildKitTargetArch() {
      const architecture = (await fact('triple')).split('-', 1).join();
      return classify(architecture, architectures) ?? architecture;
    },
  };
}

/** Asks the kit's compiler, or else its Visual Studio, what it is. */
export async function identifyKit(
  kit: Kit,
  compiler: string | undefined,
  host: Host,
  environment: Environment,
): Promise<KitIdentity> {
  const probed = compiler === undefined ? undefined : await probeCompiler(host, compiler, environment);
  if (probed || kit.visualStudio === undefined) return probed ?? {};
  const { target } = architecturesOf(kit);
  return {
    vendor: 'MSVC',
    version: (await installationOf(kit, host)).installationVersion,
    triple: `${{ amd64: 'x86_64', x86: 'i686', arm64: 'aarch64' }[target] ?? target}-pc-windows-msvc`,
  };
}

function classify(text: string, table: readonly [RegExp, string][]): string | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}
