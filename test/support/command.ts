// The cmake-workbench command, as `npm test` has bundled it, run as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { repoRoot } from '../host/tools';
import { scratch } from './core';

export function startCommand(args, { program = path.join(repoRoot, 'dist/cli.js'), ...options }) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) child[stream].on('data', (chunk) => (output[stream] += chunk));
  return { child, result: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

/** A scratch folder and home, and ways to run the command there. */
export function inFolder(files, options = {}) {
  const root = scratch(files);
  const env = { PATH: process.env.PATH, HOME: scratch() };
  const start = (...args) => startCommand(args, { cwd: root, env, ...options });
  const run = (...args) => start(...args).result;
  return {
    root,
    env,
    start,
    run,
    json: async (...args) => JSON.parse((await run(...args, '--json')).stdout),
  };
}
