// Runs a layer in a Node process of its own, with the options of .mocharc.json.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { atExit } from '../host/cleanup';

export async function runInNode(
  { files, grep, tallyFile, output },
  { reporter, timeout = undefined, retries = 0 },
) {
  await runNode(
    require.resolve('mocha/bin/mocha.js'),
    [
      `--reporter=${path.join(__dirname, reporter)}`,
      `--reporter-option=tallyFile=${tallyFile}`,
      `--retries=${retries}`,
      ...(timeout ? [`--timeout=${timeout}`] : []),
      ...(grep ? [`--grep=${grep}`] : []),
      ...(process.env.CI ? ['--forbid-only'] : []),
      ...files,
    ],
    output,
  );
}

export async function runNode(script, args = [], output = 'inherit') {
  const child = spawn(process.execPath, [script, ...args], { stdio: ['inherit', output, output] });
  atExit(() => child.kill());
  const [code, signal] = await once(child, 'exit');
  if (code !== 0) {
    throw new Error(`${path.basename(script)} ended with ${signal ?? `exit code ${code}`}`);
  }
}
