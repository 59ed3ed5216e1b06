import { createContext, Script } from 'node:vm';

const TIME_LIMIT_MS = 1000;

export type TimeLimitedRunner = <T>(work: () => T) => T;

/**
 * For work with a user's regular expression, which may never finish: the runner throws if it takes too long.
 * A script's timeout is the only way to interrupt a regular expression without leaving the thread.
 */
export function timeLimitedRunner(): TimeLimitedRunner {
  const script = new Script('work()');
  const context = createContext();
  return <T>(work: () => T): T => {
    context.work = work;
    return script.runInContext(context, { timeout: TIME_LIMIT_MS }) as T;
  };
}

export function withinTimeLimit<T>(work: () => T): T {
  return timeLimitedRunner()(work);
}
