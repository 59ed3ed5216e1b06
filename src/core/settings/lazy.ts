import { UserError } from '../system/errors';

/**
 * A value that is worked out on first use. Settings may refer to each other in any order, so resolving
 * follows their references, one at a time; meeting a value that is still being worked out is a cycle.
 */
export function lazy<T>(description: string, compute: () => Promise<T>): () => Promise<T> {
  let state: 'unknown' | 'computing' | { value: T } = 'unknown';
  return async () => {
    if (state === 'computing') {
      throw new UserError(
        `${description} depends on itself through a \${…} reference. Remove that reference.`,
      );
    }
    if (state === 'unknown') {
      state = 'computing';
      state = { value: await compute() };
    }
    return state.value;
  };
}
