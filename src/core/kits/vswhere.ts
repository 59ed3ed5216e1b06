import path from 'node:path';
import * as z from 'zod';
import { findProgram } from '../system/environment';
import { UserError } from '../system/errors';
import { isFile } from '../system/files';
import type { Host } from '../system/host';
import { captureProcess } from '../system/process';

const TIMEOUT_MS = 30_000;

const installationSchema = z.object({
  instanceId: z.string(),
  installationPath: z.string(),
  installationVersion: z.string(),
  displayName: z.string().optional(),
  channelId: z.string().optional(),
});

export type VisualStudio = z.output<typeof installationSchema>;

/** Every Visual Studio installation, Build Tools and previews included, newest first. */
export async function findVisualStudios(host: Host): Promise<VisualStudio[]> {
  const command = host.platform === 'win32' ? await findVswhere(host) : undefined;
  if (!command) return [];
  const args = ['-all', '-prerelease', '-products', '*', '-format', 'json', '-utf8'];
  const output = await captureProcess(
    host,
    { command, args, environment: host.environment },
    { timeoutMs: TIMEOUT_MS },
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
