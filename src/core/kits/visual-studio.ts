import path from 'node:path';
import * as z from 'zod';
import { findProgram } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { isFile } from '../system/files';
import type { Host } from '../system/host';
import { captureProcess } from '../system/process';
import { commandLine } from '../system/quoting';
import type { ScriptCall } from '../system/setup-script';
import type { Kit, KitDefinition } from './kit';

const VSWHERE_TIMEOUT_MS = 30_000;

/** An installation, as Microsoft's vswhere.exe lists it. */
const installationSchema = z.object({
  instanceId: z.string(),
  installationPath: z.string(),
  installationVersion: z.string(),
  displayName: z.string().optional(),
  channelId: z.string().optional(),
});

export type VisualStudio = z.output<typeof installationSchema>;

/** Each toolchain that is installed leaves its own script beside vcvarsall.bat. */
const toolchainScripts: Record<string, string> = {
  x86: 'vcvars32.bat',
  amd64: 'vcvars64.bat',
  x86_amd64: 'vcvarsx86_amd64.bat',
  x86_arm: 'vcvarsx86_arm.bat',
  x86_arm64: 'vcvarsx86_arm64.bat',
  amd64_x86: 'vcvarsamd64_x86.bat',
  amd64_arm: 'vcvarsamd64_arm.bat',
  amd64_arm64: 'vcvarsamd64_arm64.bat',
};

const releaseYears: Record<string, number> = { 15: 2017, 16: 2019, 17: 2022, 18: 2026 };

/** In the words of vcvarsall.bat. */
export interface ToolchainArchitectures {
  readonly host: string;
  readonly target: string;
}

export async function scanVisualStudios(host: Host): Promise<KitDefinition[]> {
  const kits = new Map<string, KitDefinition>();
  for (const installation of await findVisualStudios(host)) {
    for (const [architecture, script] of Object.entries(toolchainScripts)) {
      if (!(await isFile(scriptOf(installation, script)))) continue;
      const plainName = `${titleOf(installation)} - ${architecture}`;
      const name = kits.has(plainName) ? `${plainName} (${installation.instanceId})` : plainName;
      kits.set(name, { name, ...kitKeysFor(installation, architecture) });
    }
  }
  return [...kits.values()];
}

/** CMake Tools shares the file, and expects the host in `visualStudioArchitecture` and the target as the platform. */
function kitKeysFor(installation: VisualStudio, architecture: string): Omit<KitDefinition, 'name'> {
  const [host = '', target = host] = architecture.replaceAll('amd64', 'x64').split('_');
  const major = majorOf(installation);
  const year = releaseYears[major];
  if (!year) return { visualStudio: installation.instanceId, visualStudioArchitecture: architecture };
  return {
    visualStudio: installation.instanceId,
    visualStudioArchitecture: host,
    preferredGenerator: {
      name: `Visual Studio ${major} ${year}`,
      platform: target === 'x86' ? 'win32' : target,
      toolset: `host=${host}`,
    },
  };
}

export function architecturesOf(kit: Partial<KitDefinition>): ToolchainArchitectures {
  const [host = '', target = kit.preferredGenerator?.platform?.split(',')[0] ?? host] = (
    kit.visualStudioArchitecture ?? ''
  ).split('_');
  return { host: vcvarsName(host), target: vcvarsName(target) };
}

export async function installationOf(kit: Kit, host: Host): Promise<VisualStudio> {
  const installations = await findVisualStudios(host);
  const found = installations.find((installation) =>
    [
      installation.instanceId,
      installation.displayName,
      titleOf(installation),
      `VisualStudio.${majorOf(installation)}.0`,
    ].includes(kit.visualStudio),
  );
  if (found) return found;
  const installed =
    installations.map((other) => `${titleOf(other)} (${other.instanceId})`).join(', ') || 'none';
  throw new UserError(
    `The kit "${kit.name}" needs the Visual Studio "${String(kit.visualStudio)}", which was not found. ` +
      `Installed: ${installed}. Scan for kits and select another.`,
    { kind: 'scanForKits' },
  );
}

/** The newest installation that has a compiler for these architectures. */
export async function findInstallationFor(
  architectures: ToolchainArchitectures,
  host: Host,
): Promise<VisualStudio> {
  const pair = pairOf(architectures);
  for (const installation of await findVisualStudios(host)) {
    if (await isFile(scriptOf(installation, toolchainScripts[pair] ?? `vcvars${pair}.bat`)))
      return installation;
  }
  throw new UserError(
    `The preset needs Visual Studio's C++ tools for ${pair}, and no installation has them. Install them, or set cmake.useVsDeveloperEnvironment to "never".`,
    openSetting('cmake.useVsDeveloperEnvironment'),
  );
}

export function vcvarsCall(
  installation: VisualStudio,
  architectures: ToolchainArchitectures,
  args: readonly string[] = [],
): ScriptCall {
  const file = scriptOf(installation, 'vcvarsall.bat');
  return { file, text: commandLine([file, pairOf(architectures), ...args], 'cmd') };
}

export function vcvarsName(architecture: string): string {
  const name = architecture.toLowerCase();
  return { x64: 'amd64', win32: 'x86', arm64ec: 'arm64' }[name] ?? name;
}

function pairOf({ host, target }: ToolchainArchitectures): string {
  return host === target ? host : `${host}_${target}`;
}

function scriptOf({ installationPath }: VisualStudio, name: string): string {
  return path.join(installationPath, 'VC', 'Auxiliary', 'Build', name);
}

function majorOf({ installationVersion }: VisualStudio): string {
  return installationVersion.split('.', 1).join();
}

/** For example "Visual Studio Community 2022 Release": the channel tells a preview from a release. */
function titleOf({ displayName, instanceId, channelId }: VisualStudio): string {
  return [displayName ?? instanceId, channelId?.split('.').at(-1)].filter(Boolean).join(' ');
}

/** Every Visual Studio installation, Build Tools and previews included, newest first. */
export async function findVisualStudios(host: Host): Promise<VisualStudio[]> {
  const command = host.platform === 'win32' ? await findVswhere(host) : undefined;
  if (!command) return [];
  const args = ['-all', '-prerelease', '-products', '*', '-format', 'json', '-utf8'];
  const output = await captureProcess(
    host,
    { command, args, environment: host.environment },
    { timeoutMs: VSWHERE_TIMEOUT_MS },
  );
  try {
    return z
      .array(installationSchema)
      .parse(JSON.parse(output.stdout.trim()))
      .sort((a, b) => b.installationVersion.localeCompare(a.installationVersion, 'en', { numeric: true }));
  } catch {
    const answer = (output.stderr + output.stdout).trim().slice(0, 200);
    throw new UserError(
      `${command} gave no list of installations ("${answer}"). Update the Visual Studio Installer.`,
    );
  }
}

async function findVswhere({ environment }: Host): Promise<string | undefined> {
  const programFiles = environment.get('ProgramFiles(x86)') ?? environment.get('ProgramFiles');
  const installed =
    programFiles && path.join(programFiles, 'Microsoft Visual Studio', 'Installer', 'vswhere.exe');
  return installed && (await isFile(installed)) ? installed : findProgram('vswhere.exe', environment);
}
