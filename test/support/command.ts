// The cmake-workbench command, as `npm test` has bundled it, run as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { repoRoot } from '../host/tools';

export function startCommand(args, { program = path.join(repoRoot, 'dist/cli.js'), ...options }) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) child[stream].on('data', (chunk) => (output[stream] += chunk));
  return { child, result: once(child, 'close').then(([code]) => ({ code, ...output })) };
}
