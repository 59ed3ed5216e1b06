// Shows the extension to a person, in a throw-away VS Code profile but with their own home folder.
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import path from 'node:path';
import spawn from 'cross-spawn';
import which from 'which';
import { atExit, killProcessGroups, scratchFolder } from '../test/host/cleanup';
import { installExtension, startServer } from '../test/host/code-server';
import { createProfile, profileArguments } from '../test/host/profile';
import { sampleProject, vsix } from '../test/host/tools';

export function findDesktop() {
  return which.sync('code', { nothrow: true });
}

export function openDesktop(code, chosenFolder) {
  const { profile, folder } = prepare(chosenFolder);
  // Electron refuses to start its sandbox as root.
  const args = [...profileArguments(profile), ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  if (spawn.sync(code, [...args, '--install-extension', vsix], { stdio: 'inherit' }).status !== 0) {
    throw new Error(`${code} could not install ${vsix}`);
  }
  const editor = spawn(code, [...args, '--new-window', '--wait', folder], {
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  editor.once(
    'exit',
    atExit(() => killProcessGroups(editor)),
  );
  console.log('\nClose the window or press Ctrl+C to stop.');
}

export async function openServer(chosenFolder) {
  const { profile, folder } = prepare(chosenFolder);
  const password = randomBytes(12).toString('base64url');
  await installExtension(profile, vsix);
  const server = await startServer(profile, { password });
  console.log(`\nAddress:  ${server.urlFor(folder)}\nPassword: ${password}\n\nPress Ctrl+C to stop.`);
}

function prepare(chosenFolder) {
  const scratch = scratchFolder().path;
  const sample = path.join(scratch, 'sample');
  cpSync(sampleProject, sample, { recursive: true });
  // Configuring runs a project's code, so only our own sample is trusted without asking.
  const settings = chosenFolder
    ? { 'security.workspace.trust.startupPrompt': 'once' }
    : { 'security.workspace.trust.enabled': false };
  return { profile: createProfile(scratch, settings), folder: chosenFolder ?? sample };
}
