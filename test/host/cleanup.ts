// Processes and folders that must not outlive this process, however it ends.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const pending = new Set<() => void>();

process.on('exit', () => [...pending].reverse().forEach((runOnce) => runOnce()));
// Left to itself, a signal ends Node without an exit event.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => process.exit(128 + os.constants.signals[signal]));
}

/** Runs a synchronous action at exit, newest first. The returned function runs it early instead. */
export function atExit(action) {
  const runOnce = () => {
    if (pending.delete(runOnce)) {
      action();
    }
  };
  pending.add(runOnce);
  return runOnce;
}

export function scratchFolder(parent = os.tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = realpathSync(mkdtempSync(path.join(parent, 'cmake-workbench-')));
  const remove = atExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return { path: folder, remove };
}

/** Kills the group of a detached child, and the groups that it started: terminals and builds have their own. */
export function killProcessGroups(child) {
  if (process.platform === 'win32') {
    spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    return;
  }
  for (const group of groupsStartedBy(child.pid)) {
    try {
      process.kill(-group, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') {
        throw error;
      }
    }
  }
}

function groupsStartedBy(leader) {
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .map(([id, parent, group]) => ({ id, parent, group }));
  const withDescendants = (ancestor) => [
    ancestor,
    ...processes.filter(({ parent }) => parent === ancestor.id).flatMap(withDescendants),
  ];
  const members = processes.filter(({ group }) => group === leader);
  return new Set(members.flatMap(withDescendants).map(({ group }) => group));
}
