import { spawnSync } from 'node:child_process';

/** Runs a program to its end. One that cannot start throws, so that it never passes for one that refused. */
export function runToEnd(program, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { ...options, encoding: 'utf8' });
  if (error) throw error;
  return { status, stdout, stderr };
}
