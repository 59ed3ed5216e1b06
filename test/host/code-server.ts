// VS Code as a web server on the loopback address.
import { execFile, spawn } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { atExit, killProcessGroups } from './cleanup';
import { lean } from './lean';
import { profileArguments } from './profile';
import { codeServer, codeServerNode } from './tools';

export async function installExtension(profile, vsix) {
  const args = [...commonArguments(profile), `--install-extension=${vsix}`];
  await promisify(execFile)(codeServerNode, args, { env: environment(profile) });
}

/** Starts a server on a free port. Without a password it is open to every local user: for test runs only. */
export async function startServer(profile, { password = undefined, args = [] } = {}) {
  const server = spawn(
    codeServerNode,
    [
      ...commonArguments(profile),
      '--bind-addr=127.0.0.1:0',
      `--auth=${password ? 'password' : 'none'}`,
      '--disable-proxy',
      '--disable-telemetry',
      '--disable-update-check',
      ...(lean().serverArguments ?? []),
      ...args,
    ],
    {
      detached: true,
      env: { ...environment(profile), PASSWORD: password },
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  const stop = atExit(() => killProcessGroups(server));
  const origin = await announcedOrigin(server);

  function urlFor(target) {
    const url = new URL(origin);
    const kind = target.endsWith('.code-workspace') ? 'workspace' : 'folder';
    url.search = `${kind}=${target.split('/').map(encodeURIComponent).join('/')}`;
    return url;
  }
  return { urlFor, stop };
}

function commonArguments(profile) {
  return [codeServer, `--config=${path.join(profile.userData, 'config.yaml')}`, ...profileArguments(profile)];
}

function environment(profile) {
  // These would move the server to another address, replace its password, or hand the work to a running VS Code.
  const overriding = /^(PORT|(HASHED_)?PASSWORD|(CODE_SERVER|VSCODE)_.*|LOG_LEVEL)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !overriding.test(name));
  return {
    ...Object.fromEntries(inherited),
    ...profile.env,
    ...lean().serverEnvironment,
    EXTENSIONS_GALLERY: '{}',
  };
}

function announcedOrigin(server) {
  return new Promise<string>((resolve, reject) => {
    let output = '';
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
        if (origin) {
          resolve(origin);
        }
      });
    }
    server.once('error', reject);
    server.once('close', () => reject(new Error(`code-server ended before it listened:\n${output}`)));
  });
}
