import assert from 'node:assert/strict';
import path from 'node:path';
import { scanVisualStudios } from '../../src/core/kits/visual-studio';
import { openWorkspace, scratch } from '../support/core';
import { bareProject, writeFiles } from '../support/files';
import { batch, environmentOf, openWindowsProject, windowsVariables } from './support';

const crossArchitectures = ['x86_amd64', 'x86_arm', 'x86_arm64', 'amd64_x86', 'amd64_arm', 'amd64_arm64'];

/** Returns the variables of a machine that has every toolchain of Visual Studio 2022. */
function installVisualStudio() {
  const programFiles = path.join(scratch(), 'Program Files (x86)');
  const installationPath = path.join(programFiles, 'Microsoft Visual Studio/2022');
  const installation = { instanceId: 'vs22', installationPath, installationVersion: '17.9.1' };
  writeFiles(path.join(installationPath, 'VC/Auxiliary/Build'), {
    ...Object.fromEntries(['32', '64', ...crossArchitectures].map((name) => [`vcvars${name}.bat`, ''])),
    'vcvarsall.bat': batch(
      'echo ** Developer Command Prompt',
      'set VCVARS_ARCH=%1',
      'set "Path=C:\\VC\\%1;%Path%"',
    ),
  });
  // cross-spawn honours "#!" on Windows, so a script can stand in for an executable.
  writeFiles(programFiles, {
    'Microsoft Visual Studio/Installer/vswhere.exe': `#!/usr/bin/env node\nconsole.log(JSON.stringify(${JSON.stringify([installation])}));`,
  });
  return { 'ProgramFiles(x86)': programFiles };
}

describe('Visual Studio on Windows', () => {
  for (const architecture of ['x86', 'amd64', ...crossArchitectures]) {
    it(`gives a kit for ${architecture}, with the environment of vcvarsall.bat`, async () => {
      const env = installVisualStudio();
      const kits = await scanVisualStudios(openWorkspace({ env: { ...windowsVariables, ...env } }).host);
      const kit = { ...kits.find(({ name }) => name.endsWith(` - ${architecture}`)), name: 'Test' };
      const environment = await environmentOf(openWindowsProject({ env, kit, files: bareProject() }).project);
      assert.deepEqual(
        [environment.get('VCVARS_ARCH'), environment.get('PATH').split(';')[0], environment.get('CC')],
        [architecture, `C:\\VC\\${architecture}`, 'cl.exe'],
      );
    });
  }
});
