import { isComment, type Token } from './lexer';
import type { Command, ListFile } from './tree';

export interface Word {
  readonly token: Token;
  readonly text: string;
  readonly column: number;
  /** Where formatting has put it. */
  newColumn: number;
}

/** A command, with its words from the name to the closing parenthesis. */
interface Statement {
  readonly command: Command;
  readonly words: readonly Word[];
  readonly depth: number;
  readonly role: 'opener' | 'branch' | 'closer' | undefined;
}

/** Keeps the output proportional to the input, however deep the blocks. */
const MAX_DEPTH = 40;

/** Decides the column of each line. It must be asked in the order of the text. */
export class Indenter {
  private readonly statements: readonly Statement[];
  private current = 0;
  /** The argument that the current command's further lines are aligned with, if any. */
  private anchor: Word | undefined;
  /** The columns, as written, of the keywords under which further lines may hang. */
  private headings: number[] = [];

  constructor(
    file: ListFile,
    words: readonly Word[],
    private readonly tabSize: number,
  ) {
    this.statements = statementsOf(file, words);
  }

  columnFor(word: Word, previous: Word | undefined): number {
    const { token } = word;
    while ((this.statements[this.current]?.command.end ?? Infinity) <= token.start) this.current++;
    const isBelowComment = previous && isComment(previous.token) && previous.column === word.column;
    if (isComment(token) && isBelowComment) return previous.newColumn;

    const statement = this.statements[this.current];
    const name = statement?.words[0];
    if (!statement || !name) return 0;
    const { command, depth, role, words } = statement;
    const margin = Math.min(depth, MAX_DEPTH) * this.tabSize;
    if (word === name) {
      this.anchor = anchorOf(words);
      this.headings = [];
      return margin;
    }
    if (token.start < command.start) {
      // A comment that is level with else() is about that branch, not the end of the one before.
      const isInside = role === 'closer' || (role === 'branch' && word.column !== name.column);
      return isInside ? margin + this.tabSize : margin;
    }
    if (token.end === command.end) return margin;
    if (!this.anchor) return margin + this.hangingLevel(word) * this.tabSize;
    const shifted = word.column + this.anchor.newColumn - this.anchor.column;
    return word.column > name.column && shifted > margin ? shifted : this.anchor.newColumn;
  }

  private hangingLevel({ token, text, column }: Word): number {
    const outer = this.headings.findLastIndex((heading) => heading < column) + 1;
    if (!isComment(token)) {
      this.headings.length = outer;
      if (/^(?:[A-Z][A-Z\d_]*|\()$/.test(text)) this.headings.push(column);
    }
    return outer + 1;
  }
}

function statementsOf({ commands, blocks }: ListFile, words: readonly Word[]): Statement[] {
  const roles = new Map<Command | undefined, Statement['role']>();
  for (const { opener, branches, closer } of blocks) {
    roles.set(opener, 'opener').set(closer, 'closer');
    for (const branch of branches) roles.set(branch, 'branch');
  }
  let [next, open] = [0, 0];
  const passWordsBefore = (offset: number): number => {
    while ((words[next]?.token.start ?? Infinity) < offset) next++;
    return next;
  };
  return commands.map((command) => {
    const role = roles.get(command);
    const depth = role === 'branch' || role === 'closer' ? open - 1 : open;
    open = role === 'opener' || role === 'branch' ? depth + 1 : depth;
    const own = words.slice(passWordsBefore(command.start), passWordsBefore(command.end));
    return { command, role, depth, words: own };
  });
}

/** The argument on a command's first line below which its second line starts. */
function anchorOf(words: readonly Word[]): Word | undefined {
  const inside = words.slice(2, -1);
  const lineBreak = inside.findIndex(({ token, text }) => token.startsLine || text.includes('\n'));
  const second = inside.find(({ token }) => token.startsLine && !isComment(token));
  return second && inside.slice(0, lineBreak).find(({ column }) => column === second.column);
}
