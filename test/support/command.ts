// The cmake-workbench command, bundled as for a release and run as a process of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { repoRoot } from '../host/tools';

let isBuilt = false;

export function startCommand(args, { program = path.join(repoRoot, 'dist/cli.js'), ...options }) {
  if (!isBuilt) execFileSync('node', [path.join(repoRoot, 'scripts/build.mjs')]);
  isBuilt = true;
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) child[stream].on('data', (chunk) => (output[stream] += chunk));
  return { child, result: once(child, 'close').then(([code]) => ({ code, ...output })) };
}
