/** The bounds of CMake's own engine. */
const MAX_GROUPS = 31;
const MAX_LENGTH = 65_535;

/** A state of an automaton. One that neither consumes nor asserts only leads on to others. */
export interface State {
  readonly consumes?: (byte: string) => boolean;
  readonly asserts?: '^' | '$';
  readonly next: State[];
}

interface Fragment {
  readonly canBeEmpty: boolean;
  /** Makes the states of the fragment, and returns the first. */
  leadTo(next: State): State;
}

export class RegexError extends Error {}

/** CMake's dialect: `^ $ . [] * + ? | ()`, and a backslash that makes any character literal. */
export function compileRegex(pattern: string, matched: State): State {
  if (pattern.length > MAX_LENGTH) throw new RegexError(`it is longer than the limit of ${MAX_LENGTH} bytes`);
  return new Parser(pattern).whole().leadTo(matched);
}

class Parser {
  private position = 0;
  private groups = 0;

  constructor(private readonly pattern: string) {}

  whole(): Fragment {
    const fragment = this.alternatives();
    if (this.take(')')) throw new RegexError('a ) has no (');
    return fragment;
  }

  private alternatives(): Fragment {
    const branches = [this.sequence()];
    while (this.take('|')) branches.push(this.sequence());
    return {
      canBeEmpty: branches.some(({ canBeEmpty }) => canBeEmpty),
      leadTo: (next) => ({ next: branches.map((branch) => branch.leadTo(next)) }),
    };
  }

  private sequence(): Fragment {
    const pieces: Fragment[] = [];
    while (this.position < this.pattern.length && !this.sees('|)')) pieces.push(this.repetition());
    return {
      canBeEmpty: pieces.every(({ canBeEmpty }) => canBeEmpty),
      leadTo: (next) => pieces.reduceRight((rest, piece) => piece.leadTo(rest), next),
    };
  }

  private repetition(): Fragment {
    const atom = this.atom();
    const operator = this.take('*+?');
    if (!operator) return atom;
    if (operator === '?')
      return { canBeEmpty: true, leadTo: (next) => ({ next: [atom.leadTo(next), next] }) };
    if (atom.canBeEmpty) throw new RegexError(`a ${operator} repeats something that can be empty`);
    return {
      canBeEmpty: operator === '*',
      leadTo(next) {
        const loop = { next: [next] };
        const body = atom.leadTo(loop);
        loop.next.push(body);
        return operator === '*' ? loop : body;
      },
    };
  }

  private atom(): Fragment {
    const character = this.pattern.charAt(this.position++);
    switch (character) {
      case '^':
      case '$':
        return { canBeEmpty: true, leadTo: (next) => ({ asserts: character, next: [next] }) };
      case '(':
        return this.group();
      case '[':
        return this.characterSet();
      case '.':
        return oneByte(() => true);
      case '*':
      case '+':
      case '?':
        throw new RegexError(`a ${character} has nothing to repeat`);
      default: {
        const literal = character === '\\' ? this.next('it ends with a backslash') : character;
        return oneByte((byte) => byte === literal);
      }
    }
  }

  private group(): Fragment {
    if (++this.groups > MAX_GROUPS) throw new RegexError(`it has more than ${MAX_GROUPS} groups`);
    const fragment = this.alternatives();
    if (!this.take(')')) throw new RegexError('a ( is not closed');
    return fragment;
  }

  private characterSet(): Fragment {
    const unclosed = 'a [ is not closed';
    const isNegated = this.take('^') !== undefined;
    let previous = this.next(unclosed);
    const ranges: [string, string][] = [[previous, previous]];
    while (!this.take(']')) {
      const character = this.next(unclosed);
      const isRange = character === '-' && !this.sees(']');
      const last = isRange ? this.next(unclosed) : character;
      if (isRange && last < previous) throw new RegexError(`the range ${previous}-${last} runs backwards`);
      ranges.push([isRange ? previous : last, last]);
      previous = last;
    }
    return oneByte((byte) => ranges.some(([first, last]) => first <= byte && byte <= last) !== isNegated);
  }

  private sees(characters: string): boolean {
    return this.position < this.pattern.length && characters.includes(this.pattern.charAt(this.position));
  }

  private take(characters: string): string | undefined {
    return this.sees(characters) ? this.pattern[this.position++] : undefined;
  }

  private next(complaintAtEnd: string): string {
    const character = this.pattern[this.position++];
    if (character === undefined) throw new RegexError(complaintAtEnd);
    return character;
  }
}

function oneByte(consumes: (byte: string) => boolean): Fragment {
  return { canBeEmpty: false, leadTo: (next) => ({ consumes, next: [next] }) };
}
