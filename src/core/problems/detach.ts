/**
 * A copy that shares no memory with the original. V8 keeps a substring as a view of its parent, so one
 * stored word would otherwise keep a whole chunk of build output alive.
 */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}
