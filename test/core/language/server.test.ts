import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { build } from 'esbuild';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter } from 'vscode-languageserver/node';
import { repoRoot } from '../../host/tools';
import { owned, scratch } from '../../support/core';

describe('language server: the process', () => {
  it('works with no folder, no file and no CMake, and ends when its client goes away', async () => {
    const folder = scratch();
    const outfile = path.join(folder, 'server.js');
    await build({
      entryPoints: [path.join(repoRoot, 'src/language/server.ts')],
      outfile,
      bundle: true,
      platform: 'node',
    });
    const server = fork(outfile, ['--node-ipc'], { execArgv: [] });
    owned({ dispose: () => server.kill() });
    const client = owned(createMessageConnection(new IPCMessageReader(server), new IPCMessageWriter(server)));
    client.onRequest(() => null);
    client.listen();

    const initializationOptions = { storageFolder: folder };
    await client.sendRequest('initialize', {
      processId: process.pid,
      capabilities: {},
      initializationOptions,
    });
    const textDocument = { uri: 'untitled:Untitled-1', version: 1, text: 'set(v 1)\nmessage(${v})' };
    await client.sendNotification('textDocument/didOpen', { textDocument });
    const { contents } = await client.sendRequest('textDocument/hover', {
      textDocument,
      position: { line: 1, character: 10 },
    });
    assert.match(contents.value, /set\(v 1\)/);

    server.disconnect();
    await once(server, 'exit');
  });
});
