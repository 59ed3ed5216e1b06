// A real VS Code window with the packaged extension installed, for the browser tests.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { launchChromium } from './chromium';
import { scratchFolder } from './cleanup';
import { installExtension, startServer } from './code-server';
import { createHome, createProfile } from './profile';
import { watchPage } from './screenshots';
import { vsix } from './tools';
import { Workbench } from './workbench';

const testSettings = {
  'security.workspace.trust.startupPrompt': 'never',
  // A quick pick that is fading out would be mistaken for the next one.
  'workbench.reduceMotion': 'on',
};

/**
 * @param options.folder A folder or a .code-workspace file. It is opened in place, not copied.
 * @param options.settings User settings.
 * @param options.trusted When false, the folder opens in Restricted Mode.
 * @param options.extensions Folders of further, unpacked extensions.
 * @param options.profile Lines for the .profile of the scratch home.
 */
export async function openWindow({
  folder,
  settings = {},
  trusted = true,
  extensions = [],
  profile: loginLines = [],
}) {
  const scratch = scratchFolder();
  const disposers = [scratch.remove];
  async function close() {
    for (const dispose of disposers.splice(0).reverse()) {
      await dispose();
    }
  }

  try {
    const env = createHome(scratch.path, loginLines);
    const profile = { ...createProfile(scratch.path, { ...testSettings, ...settings }), env };
    await installInto(profile, extensions);

    const server = await startServer(profile, { args: trusted ? ['--disable-workspace-trust'] : [] });
    disposers.push(server.stop);
    const chromium = await launchChromium();
    disposers.push(chromium.close, watchPage(chromium.page));

    const workbench = await Workbench.open(chromium.page, server.urlFor(folder));
    return Object.assign(workbench, { home: env.HOME, close });
  } catch (error) {
    await close();
    throw error;
  }
}

/** An install takes seconds, so later windows with this extension alone get a copy of the first one's. */
let installedAlone;

async function installInto(profile, others) {
  const isAlone = others.length === 0;
  if (isAlone && installedAlone) return cpSync(installedAlone, profile.extensions, { recursive: true });
  // VS Code adopts the folders that it finds here only until the first install has written an index.
  for (const [index, extension] of others.entries()) {
    cpSync(extension, path.join(profile.extensions, `extra-${index}`), { recursive: true });
  }
  await installExtension(profile, vsix);
  if (!isAlone) return;
  installedAlone = scratchFolder().path;
  cpSync(profile.extensions, installedAlone, { recursive: true });
}
