// Ways to pick arguments out of a command.
import type { Argument } from '../../core/syntax/tree';

export type Place = (args: readonly Argument[]) => readonly Argument[];

const COMPARISON = /^((STR|VERSION_|PATH_)?(EQUAL|LESS|GREATER)(_EQUAL)?|MATCHES|IN_LIST|IS_NEWER_THAN)$/;
const TEST_OF_NO_VARIABLE =
  /^(COMMAND|POLICY|TARGET|TEST|EXISTS|MATCHES|IS_(READABLE|WRITABLE|EXECUTABLE|DIRECTORY|SYMLINK|ABSOLUTE))$/;
const LOGIC_OR_CONSTANT = /^(NOT|AND|OR|DEFINED|ON|OFF|TRUE|FALSE|YES|NO|[\d.]+)$/;

/** A negative index counts from the end. */
export const at =
  (index: number): Place =>
  (args) =>
    args.slice(index, index + 1 || undefined);

/** From an index up to one of the keywords, which are alternatives of a regular expression. */
export function from(index: number, until?: string): Place {
  const end = until === undefined ? undefined : wholeWord(until);
  return (args) => {
    const rest = args.slice(index);
    const length = end ? rest.findIndex(({ text }) => end.test(text)) : -1;
    return length < 0 ? rest : rest.slice(0, length);
  };
}

export function after(keywords: string): Place {
  const keyword = wholeWord(keywords);
  return (args) => args.filter((_, index) => keyword.test(args[index - 1]?.text ?? ''));
}

/** Everything between a keyword and one of those that end its list. */
export function listAfter(keywords: string, until?: string): Place {
  const keyword = wholeWord(keywords);
  const list = from(0, until);
  return (args) => args.flatMap(({ text }, index) => (keyword.test(text) ? list(args.slice(index + 1)) : []));
}

export function except(keywords: string, place: Place): Place {
  const keyword = wholeWord(keywords);
  return (args) => place(args).filter(({ text }) => !keyword.test(text));
}

/** The bare words that a condition reads as variables. */
export const conditionOperands: Place = (args) =>
  args.filter(
    ({ kind, text }, index) =>
      kind === 'unquoted' &&
      ![COMPARISON, TEST_OF_NO_VARIABLE, LOGIC_OR_CONSTANT].some((pattern) => pattern.test(text)) &&
      !TEST_OF_NO_VARIABLE.test(args[index - 1]?.text ?? ''),
  );

function wholeWord(alternatives: string): RegExp {
  return new RegExp(`^(?:${alternatives})$`);
}
