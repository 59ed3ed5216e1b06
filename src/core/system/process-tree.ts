import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCodeOf } from './errors';

const GRACE_MS = 2000;
const POLL_MS = 25;

interface ProcessRow {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  readonly session?: number;
}

/**
 * Ends a process and all that it started. On POSIX the root must lead its own session.
 * The first signal goes out before this returns, so it also works while the editor shuts down.
 */
export function endProcessTree(root: number): Promise<void> {
  return process.platform === 'win32' ? endWindowsTree(root) : endPosixTree(root);
}

export function isRunning(pid: number): boolean {
  // A process that has ended still takes signals until its parent has collected it.
  if (process.platform === 'linux' && rowFromProc(String(pid))?.isZombie) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

function endWindowsTree(root: number): Promise<void> {
  const taskkill = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  return new Promise((resolve) => {
    execFile(taskkill, ['/pid', String(root), '/t', '/f'], { windowsHide: true }, (error) => {
      if (error) signal(root, 'SIGKILL');
      resolve();
    });
  });
}

async function endPosixTree(root: number): Promise<void> {
  // Ninja gives each command a process group of its own, so the root's group is not enough.
  const groups = new Set([root]);
  const findSurvivors = (): boolean => {
    const members = membersOf(root, groups, listProcesses());
    for (const member of members) groups.add(member.group);
    return members.length > 0;
  };

  findSurvivors();
  // SIGTERM first, so that build tools delete their half-written outputs.
  for (const name of ['SIGTERM', 'SIGKILL'] as const) {
    for (const group of groups) signal(-group, name);
    for (const deadline = Date.now() + GRACE_MS; Date.now() < deadline;) {
      await sleep(POLL_MS);
      if (!findSurvivors()) return;
    }
  }
}

function membersOf(root: number, groups: ReadonlySet<number>, rows: readonly ProcessRow[]): ProcessRow[] {
  const members = new Set(rows.filter((row) => row.session === root || groups.has(row.group)));
  for (const member of members) {
    for (const row of rows) if (row.parent === member.pid) members.add(row);
  }
  return [...members];
}

function listProcesses(): ProcessRow[] {
  return process.platform === 'linux' ? listFromProc() : listFromPs();
}

/** Slim containers have no `ps`. */
function listFromProc(): ProcessRow[] {
  return readdirSync('/proc').flatMap((name) => {
    const row = /^\d+$/.test(name) ? rowFromProc(name) : undefined;
    return row && !row.isZombie ? [row] : [];
  });
}

function rowFromProc(pid: string): (ProcessRow & { isZombie: boolean }) | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [state, parent, group, session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return {
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      session: Number(session),
      isZombie: state === 'Z',
    };
  } catch {
    return undefined; // It has ended.
  }
}

function listFromPs(): ProcessRow[] {
  const table = execFileSync('/bin/ps', ['-A', '-o', 'pid=,ppid=,pgid=,state='], { encoding: 'latin1' });
  return [...table.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z ]/gm)].map(([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
}

function signal(target: number, name: NodeJS.Signals): void {
  try {
    process.kill(target, name);
  } catch {
    // Already gone.
  }
}
