import { createHash } from 'node:crypto';
import { type TimeLimitedRunner, timeLimitedRunner } from '../system/time-limit';

/** The bounds of CMake's own engine. */
const MAX_GROUPS = 31;
const MAX_LENGTH = 65_535;

/** A `(` or `|`; or else an escape, a set or one character, with the operator that repeats it. */
const token =
  /[(|]|(?<atom>\\.?|\[(?<negation>\^?)(?<members>.[^\]]*)?(?<closing>\]?)|.)(?<operator>[*+?]?)/gs;

export class RegexError extends Error {}

/** Searches with CMake's regular expressions. It keeps its answers, since many presets inherit one condition. */
export class RegexSearcher {
  private readonly answers = new Map<string, boolean | RegexError>();
  private runWithTimeLimit?: TimeLimitedRunner;

  /** Whether the pattern matches anywhere. Throws a `RegexError` if CMake refuses it, or if it takes too long. */
  finds(pattern: string, text: string): boolean {
    const source = translate(bytesOf(pattern));
    // A digest, because macros can make each text megabytes long.
    const key = createHash('sha256').update(`${source}\n`).update(text).digest('base64');
    const answer = this.answers.get(key) ?? this.search(source, bytesOf(text));
    this.answers.set(key, answer);
    if (answer instanceof RegexError) throw answer;
    return answer;
  }

  private search(source: string, bytes: string): boolean | RegexError {
    this.runWithTimeLimit ??= timeLimitedRunner();
    try {
      return this.runWithTimeLimit(() => new RegExp(source, 's').test(bytes));
    } catch {
      return new RegexError('the search passes the limit of time or memory');
    }
  }
}

/** CMake matches the bytes of UTF-8, not characters. */
function bytesOf(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** From CMake's dialect to JavaScript's: `^ $ . [] * + ? | ()`, and a backslash that makes any character literal. */
function translate(pattern: string): string {
  if (pattern.length > MAX_LENGTH) throw new RegexError(`it is longer than the limit of ${MAX_LENGTH} bytes`);
  // CMake refuses to repeat what can match nothing, so each open group tracks whether one of its branches can.
  let group = { hasEmptyBranch: false, isEmptySoFar: true };
  const outerGroups: (typeof group)[] = [];
  let groupCount = 0;
  let source = '';

  for (const { 0: written, groups: parts = {} } of pattern.matchAll(token)) {
    const { atom, operator = '' } = parts;
    if (atom === undefined) {
      if (written === '(' && ++groupCount > MAX_GROUPS)
        throw new RegexError(`it has more than ${MAX_GROUPS} groups`);
      if (written === '(') outerGroups.push(group);
      group = {
        hasEmptyBranch: written === '|' && (group.hasEmptyBranch || group.isEmptySoFar),
        isEmptySoFar: true,
      };
      source += written;
      continue;
    }
    let canBeEmpty = atom === '^' || atom === '$';
    if (atom === ')') {
      canBeEmpty = group.hasEmptyBranch || group.isEmptySoFar;
      const outer = outerGroups.pop();
      if (!outer) throw new RegexError('a ) has no (');
      group = outer;
    }
    source += (atom.startsWith('[') ? translateSet(parts) : translateAtom(atom)) + operator;
    if (canBeEmpty && /[*+]/.test(operator))
      throw new RegexError(`a ${operator} repeats something that can be empty`);
    group.isEmptySoFar &&= canBeEmpty || /[*?]/.test(operator);
  }
  if (outerGroups.length > 0) throw new RegexError('a ( is not closed');
  // A search starts anywhere, so a leading `.*` would only multiply its time by the length of the text.
  return source.replace(/^\.\*/, '');
}

function translateAtom(atom: string): string {
  if (atom === '\\') throw new RegexError('it ends with a backslash');
  if ('*+?'.includes(atom)) throw new RegexError(`a ${atom} has nothing to repeat`);
  // JavaScript takes a `?` after an anchor only if the anchor is in a group.
  if (atom === '^' || atom === '$') return `(?:${atom})`;
  return atom === '.' || atom === ')' ? atom : escaped(atom.slice(-1));
}

/** In a set a backslash is literal, and so is a `]` that comes first or a `-` that comes first or last. */
function translateSet({ negation = '', members = '', closing }: Partial<Record<string, string>>): string {
  const translated = members.replace(/^.|-(.)|./gs, (member, last: string | undefined, index: number) => {
    if (last === undefined) return escaped(member);
    const first = members.charAt(index - 1);
    if (last < first) throw new RegexError(`the range ${first}-${last} runs backwards`);
    return `${escaped(first)}-${escaped(last)}`;
  });
  if (!closing) throw new RegexError('a [ is not closed');
  return `[${negation}${translated}]`;
}

function escaped(byte: string): string {
  return `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
