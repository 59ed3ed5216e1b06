import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '../..');

/** Runs a program with its output on the terminal, and ends this process if it fails. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  if (status !== 0) {
    console.error(`Failed: ${[program, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
    process.exit(status ?? 1);
  }
}

export function npm(args, options = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  run('npm', [...args, '--no-audit', '--no-fund'], { shell: process.platform === 'win32', ...options });
}

export function succeeds(program, args) {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}
