// Takes the command line that @vscode/test-electron gives to desktop VS Code, and carries it out with
// code-server and Chromium: prints what the tests log, and exits with their result.
import { parseArgs } from 'node:util';
import { launchChromium } from './chromium';
import { startServer } from './code-server';
import { saveScreenshots, watchPage } from './screenshots';

// A crashed extension host reports nothing, so silence for longer than any one test is taken as a crash.
const longestSilence = 180_000;

// VS Code's own log arrives mixed with the output of the tests. These lines of it never matter.
const chatter = [
  '[AccountPolicyGate]',
  '[AgentHost',
  '[reconnection-grace-time]',
  '[Service Worker]',
  'Creating a socket',
  'Ignoring fetching additional builtin extensions',
  'Resolved connection token',
  'Resolving connection token',
  'Updating additional builtin extensions',
];

async function main() {
  const { values, positionals } = parseArgs({ strict: false });
  const profile = { userData: values['user-data-dir'], extensions: values['extensions-dir'] };
  const server = await startServer(profile, {
    args: ['--disable-workspace-trust', '--vscode-option=enable-smoke-test-driver'],
  });

  const { page } = await launchChromium();
  watchPage(page);
  const watchdog = setTimeout(() => abort('VS Code has stopped reporting'), longestSilence);
  page.on('crash', () => abort('The page of VS Code crashed'));
  await page.exposeFunction('codeAutomationExit', (code) => process.exit(code));
  await page.exposeFunction('codeAutomationLog', (_level, args) => {
    if (!chatter.some((start) => String(args[0]).startsWith(start))) {
      watchdog.refresh();
      console.log(...args);
    }
  });

  const url = server.urlFor(positionals[0]);
  const payload = ['extensionDevelopmentPath', 'extensionTestsPath'].map((name) => [
    name,
    `vscode-remote://${url.host}${values[name]}`,
  ]);
  url.searchParams.set('payload', JSON.stringify(payload));
  await page.goto(url.href);
}

async function abort(reason) {
  console.error(reason);
  await saveScreenshots('editor layer');
  process.exit(1);
}

// The runner holds the other end of this pipe, so its end means that the runner is gone.
process.stdin.on('end', () => process.exit(1)).resume();
main().catch(abort);
