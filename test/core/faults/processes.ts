import { readdirSync, readlinkSync } from 'node:fs';

/** The ids of the processes that work in a folder or below it, even one that was deleted. */
export function processesIn(folder) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readlinkSync(`/proc/${pid}/cwd`).startsWith(folder);
    } catch {
      return false; // It has ended, or is another user's.
    }
  });
}
