import assert from 'node:assert/strict';
import path from 'node:path';
import { findProgram } from '../../src/core/system/environment';
import { outputDecoder } from '../../src/core/system/output-encoding';
import { captureProcess } from '../../src/core/system/process';
import { openWorkspace } from '../support/core';
import { eventually, pidIn, writeFiles } from '../support/files';
import { batch, windowsVariables } from './support';

function openScript(script) {
  const { host, root } = openWorkspace({ files: { 'script.js': script }, env: windowsVariables });
  const run = ({ args = [], ...invocation } = {}, options = {}) =>
    captureProcess(
      host,
      {
        command: process.execPath,
        args: ['script.js', ...args],
        cwd: root,
        environment: host.environment,
        ...invocation,
      },
      options,
    );
  return { host, root, run };
}

describe('A Windows process', () => {
  const awkward = ['', 'a b', 'C:\\my dir\\', 'say "hi"', 'a&b|c', '<(^)>', 'a;b,c', 'é日本'];
  // Wine's cmd.exe keeps the caret that escapes a percent sign.
  for (const [shell, args] of [
    [undefined, [...awkward, '%TEMP%', '50%']],
    ['cmd.exe', awkward],
  ]) {
    it(`gets its arguments unchanged ${shell ? `through ${shell}` : 'without a shell'}`, async () => {
      const { run } = openScript('console.log(JSON.stringify(process.argv.slice(2)))');
      assert.deepEqual(JSON.parse((await run({ args, shell })).stdout), args);
    });
  }

  it('is explained when its file is no program', async () => {
    const { root, run } = openScript('');
    writeFiles(root, { 'tool.exe': 'MZ, and then nothing' });
    await assert.rejects(
      run({ command: path.join(root, 'tool.exe') }),
      /Could not start .*tool.exe. Check that/,
    );
  });

  it('is found by its bare name on a Path with quoted folders', async () => {
    const { host, root } = openWorkspace({ files: { 'bin/tool.cmd': batch() }, env: windowsVariables });
    const environment = host.environment.with([['Path', `C:\\nowhere;"${root}\\bin"`]]);
    const found = await findProgram('tool', environment);
    assert.equal(path.relative(path.join(root, 'bin/tool.cmd'), found), '');
  });

  it('has its output read in the code page that is asked for', async () => {
    const { host, run } = openScript('process.stdout.write(Buffer.from([0x93, 0xfa, 0x96, 0x7b, 13, 10]))');
    assert.equal((await run({}, { decode: await outputDecoder(host, 'cp932') })).stdout, '日本\n');
  });

  it("may by default mix UTF-8 with the console's code page", async () => {
    const { host, run } = openScript(
      'console.log("日本"); process.stdout.write(Buffer.from("caf\\x82", "latin1"))',
    );
    assert.equal((await run({}, { decode: await outputDecoder(host, 'auto') })).stdout, '日本\ncafé\n');
  });

  // Node would end a child that is not detached by itself.
  it('ends with its descendants when it is cancelled', async () => {
    const { root, run } = openScript(`
      if (process.argv[2]) require('fs').writeFileSync('pid', String(process.pid));
      else require('child_process').spawn(process.execPath, [__filename, 'child'], { stdio: 'ignore', detached: true });
      setInterval(() => {}, 1000);`);
    const abort = new AbortController();
    const running = run({}, { signal: abort.signal });
    const pid = await pidIn(path.join(root, 'pid'));
    abort.abort(new Error('Cancelled'));
    await assert.rejects(running, /Cancelled/);
    await eventually(() => assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' }));
  });
});
