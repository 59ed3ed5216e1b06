import fs from 'node:fs/promises';
import path from 'node:path';
import lockfile from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';
import { systemCodeOf, UserError } from './errors';

/** Waits longer than a lock stays fresh, so that one left by a crashed window is taken over. */
const lockOptions = {
  realpath: false,
  stale: 10_000,
  retries: { retries: 200, minTimeout: 10, maxTimeout: 150, randomize: true },
};

/**
 * Replaces a file that other processes update too. `produce` reads the file and returns its new text, or
 * `undefined` to leave it alone; no other caller writes in between. Readers see the old text or the new.
 */
export async function updateLocked(file: string, produce: () => Promise<string | undefined>): Promise<void> {
  await fs.mkdir(path.dirname(file), { recursive: true });
  const lock = new AbortController();
  const release = await lockfile
    .lock(file, { ...lockOptions, onCompromised: (error) => lock.abort(error) })
    .catch((error: unknown) => {
      if (systemCodeOf(error) !== 'ELOCKED') throw error;
      throw new UserError(`Another window has been saving ${file} for too long. Try again.`);
    });
  try {
    const text = await produce();
    lock.signal.throwIfAborted();
    if (text !== undefined) await writeFileAtomic(file, text);
  } finally {
    if (!lock.signal.aborted) await release();
  }
}
