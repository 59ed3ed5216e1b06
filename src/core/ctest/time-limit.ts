import { runInNewContext } from 'node:vm';

const TIME_LIMIT_MS = 1000;

/** For work with a user's regular expression, which may never finish. Throws if it takes too long. */
export function withinTimeLimit<T>(work: () => T): T {
  return runInNewContext('work()', { work }, { timeout: TIME_LIMIT_MS }) as T;
}
