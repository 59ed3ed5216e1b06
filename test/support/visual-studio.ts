// Stand-ins for vswhere.exe, cmd.exe and vcvarsall.bat, following their published behaviour.
import path from 'node:path';
import { scratch } from './core';
import { writeFiles } from './files';

const toolchainScripts = [
  '32',
  '64',
  'x86_amd64',
  'x86_arm',
  'x86_arm64',
  'amd64_x86',
  'amd64_arm',
  'amd64_arm64',
];

const vswhere = (installations) => `#!${process.execPath}
const args = process.argv.join(' ');
const shown = ${JSON.stringify(installations)}
  .filter((vs) => args.includes('-prerelease') || !vs.isPrerelease)
  .filter((vs) => args.includes('-products *') || !vs.displayName.includes('Build Tools'));
console.log(JSON.stringify(shown, null, 2));`;

const cmd = `#!${process.execPath}
const [, script, args] = /^"call "(.*?)" (.*) 1>&2 && /.exec(process.argv.at(-1));
console.error('** Visual Studio Developer Command Prompt');
console.log(JSON.stringify({ ...process.env, VCVARS_SCRIPT: script, VCVARS_ARGS: args }));`;

/** Returns the environment of a Windows machine with a 2022 release, a 2022 preview and the 2019 Build Tools. */
export function installVisualStudios() {
  const root = scratch();
  const installations = [
    ['tools19', 'Build Tools 2019', '16.11.3', '16.Release', ['64']],
    ['community22', 'Community 2022', '17.9.1', '17.Release', toolchainScripts],
    ['preview22', 'Community 2022', '17.10.0', '17.Preview', ['32']],
  ].map(([instanceId, edition, installationVersion, channel, scripts]) => {
    const installationPath = path.join(root, instanceId);
    for (const name of ['all', ...scripts])
      writeFiles(installationPath, { [`VC/Auxiliary/Build/vcvars${name}.bat`]: '' });
    return {
      instanceId,
      installationPath,
      installationVersion,
      displayName: `Visual Studio ${edition}`,
      channelId: `VisualStudio.${channel}`,
      isPrerelease: channel.endsWith('Preview'),
    };
  });
  writeFiles(root, {
    'Microsoft Visual Studio/Installer/vswhere.exe': vswhere(installations),
    'cmd.exe': cmd,
  });
  return { 'ProgramFiles(x86)': root, ComSpec: path.join(root, 'cmd.exe') };
}
