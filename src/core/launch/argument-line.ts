// Arguments as one line of text, for an input box. No shell ever sees that line.
import { UserError } from '../system/errors';

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

/** Quotes keep spaces. A backslash is itself, so that Windows paths can be typed as they are. */
export function splitArguments(line: string): string[] {
  if (line.replace(WORD, '').trim() !== '') throw new UserError('A quote is not closed.');
  return (line.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function joinArguments(args: readonly string[]): string {
  return args.map((arg) => (/^[^\s"']+$/.test(arg) ? arg : `"${arg.replaceAll('"', `"'"'"`)}"`)).join(' ');
}
