import { isComment, type Token, tokenize } from './lexer';
import type {
  Argument,
  Block,
  Command,
  Comment,
  ListFile,
  Span,
  SyntaxProblem,
  VariableReference,
} from './tree';

/** Parses any text as cmake-language(7), in linear time. What is wrong with it ends up in `problems`. */
export function parseListFile(text: string): ListFile {
  const file = new Parser(text, tokenize(text)).parse();
  if (file.problems.length === 0) return file;
  // A missing quote makes all later strings look like code, so try again with a guess at where it is missing.
  const recovered = new Parser(text, tokenize(text, { guessesOpenQuotes: true })).parse();
  return recovered.problems.length <= file.problems.length ? recovered : file;
}

const identifier = /^[A-Za-z_]\w*$/;
/** Templates for configure_file() have lines such as `@PACKAGE_INIT@`, and are often named like any script. */
const placeholder = /^@\w+@$/;
const operatorBeforeParenthesis = /^(?:AND|OR|NOT)$/;

class Parser {
  private readonly problems: SyntaxProblem[] = [];
  private readonly closings: ReadonlyMap<Token, Token>;
  private next = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
  ) {
    this.closings = matchParentheses(tokens);
  }

  parse(): ListFile {
    const { text, tokens, problems } = this;
    const commands: Command[] = [];
    for (let token = tokens[0]; token; token = tokens[this.next]) {
      const open = this.openingOfCommand();
      if (open) commands.push(this.readCommand(token, open));
      else if (isComment(token)) this.next++;
      else this.skipLine(token);
    }
    for (const { start, delimiter, missing } of tokens) {
      if (missing) this.report({ start, end: start + delimiter }, `The closing ${missing} is missing.`);
    }
    const comments = tokens.filter(isComment).map(({ kind, start, end }): Comment => ({
      kind: kind === 'line-comment' ? 'line' : 'bracket',
      start,
      end,
    }));
    const blocks = matchBlocks(commands, problems);
    return { text, commands, comments, blocks, problems: problems.sort((a, b) => a.start - b.start) };
  }

  /** The parenthesis after the next token, if the two begin a command. */
  private openingOfCommand(): Token | undefined {
    const name = this.tokens[this.next];
    const open = this.tokens[this.next + 1];
    return name && open?.kind === 'open' && !open.startsLine && identifier.test(this.textOf(name))
      ? open
      : undefined;
  }

  private readCommand(nameToken: Token, open: Token): Command {
    const name = this.textOf(nameToken);
    const nameSpan = { start: nameToken.start, end: nameToken.end };
    if (!nameToken.startsLine) this.report(nameSpan, 'A command must be the first thing on its line.');
    const close = this.closings.get(open);
    const args: Argument[] = [];
    let last = open;
    this.next += 2;
    for (let token = this.tokens[this.next]; token && token !== close; token = this.tokens[++this.next]) {
      if (!close && this.resumesAt(token)) break;
      if (token.kind === 'stray') this.report(token, 'A backslash continues a line only inside quotes.');
      else if (touches(last, token)) this.report(token, 'Put a space before this argument.');
      if (!isComment(token)) args.push(readArgument(this.text, token, this.problems));
      last = token;
    }
    if (close) this.next++;
    else if (!last.missing)
      this.report({ start: nameSpan.start, end: open.end }, `${name}( has no closing ")".`);
    const { end } = close ?? args.at(-1) ?? open;
    const isClosed = close !== undefined;
    const { start } = nameSpan;
    return { name, id: name.toLowerCase(), nameSpan, start, end, open: open.start, isClosed, args };
  }

  /** An unclosed command ends where a line looks like the next one. */
  private resumesAt(token: Token): boolean {
    return (
      token.startsLine && !!this.openingOfCommand() && !operatorBeforeParenthesis.test(this.textOf(token))
    );
  }

  private skipLine(first: Token): void {
    let last = first;
    for (let token = this.tokens[++this.next]; token && !token.startsLine; token = this.tokens[++this.next]) {
      if (!isComment(token)) last = token;
    }
    const word = this.textOf(first);
    if (first === last && placeholder.test(word)) return;
    const message = identifier.test(word) ? `Expected "(" after ${word}.` : 'Expected a command.';
    this.report({ start: first.start, end: last.end }, message);
  }

  private textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  private report({ start, end }: Span, message: string): void {
    this.problems.push({ start, end, message });
  }
}

function matchParentheses(tokens: readonly Token[]): Map<Token, Token> {
  const closings = new Map<Token, Token>();
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.kind === 'open') open.push(token);
    const opening = token.kind === 'close' && open.pop();
    if (opening) closings.set(opening, token);
  }
  return closings;
}

/** CMake accepts arguments with no space between them, unless one of the two is in brackets. */
function touches(previous: Token, token: Token): boolean {
  if (previous.end < token.start || previous.kind === 'open') return false;
  if (token.kind === 'bracket') return true;
  return previous.kind.startsWith('bracket') && (token.kind === 'quoted' || token.kind === 'unquoted');
}

interface OpenReference {
  readonly kind: VariableReference['kind'];
  readonly start: number;
  readonly nameStart: number;
  hasNested: boolean;
}

const referenceKinds: Readonly<Record<string, VariableReference['kind']>> = {
  '$ENV{': 'env',
  '$CACHE{': 'cache',
};

/** Reads a token that is no comment, and adds what is wrong inside it to `problems`. */
function readArgument(source: string, token: Token, problems: SyntaxProblem[]): Argument {
  const { start, end } = token;
  const textStart = start + token.delimiter;
  const text = source.slice(textStart, token.missing ? end : end - token.delimiter);
  const kind = argumentKind(token);
  const isEvaluated = kind !== 'bracket' && /[$\\]/.test(text);
  const references = isEvaluated ? findReferences(text, textStart, problems) : [];
  return { kind, start, end, text, textStart, references };
}

function argumentKind({ kind }: Token): Argument['kind'] {
  if (kind === 'open' || kind === 'close') return 'parenthesis';
  return kind === 'quoted' || kind === 'bracket' ? kind : 'unquoted';
}

function findReferences(text: string, offset: number, problems: SyntaxProblem[]): VariableReference[] {
  const references: VariableReference[] = [];
  const open: OpenReference[] = [];
  for (const { 0: mark, index } of text.matchAll(/\\.|\$(?:ENV|CACHE)?\{|\}/gs)) {
    const start = offset + index;
    const end = start + mark.length;
    if (mark.startsWith('$')) {
      const outer = open.at(-1);
      if (outer) outer.hasNested = true;
      open.push({ kind: referenceKinds[mark] ?? 'variable', start, nameStart: end, hasNested: false });
    } else if (mark === '}') {
      const closed = open.pop();
      if (!closed) continue;
      references.push({
        kind: closed.kind,
        start: closed.start,
        end,
        nameSpan: { start: closed.nameStart, end: start },
        ...(closed.hasNested ? {} : { name: text.slice(closed.nameStart - offset, index) }),
      });
    } else if (/^\\(?![tnr])[A-Za-z\d]/.test(mark)) {
      problems.push({ start, end, message: `"${mark}" is no escape sequence. Write a backslash as "\\\\".` });
    }
  }
  const [unclosed] = open;
  if (unclosed) {
    problems.push({
      start: unclosed.start,
      end: unclosed.nameStart,
      message: 'This reference has no closing "}".',
    });
  }
  return references.sort((a, b) => a.start - b.start);
}

interface OpenBlock extends Block {
  readonly branches: Command[];
  closer?: Command;
}

const openers: ReadonlySet<string> = new Set(['if', 'foreach', 'while', 'function', 'macro', 'block']);

/** Pairs the commands that open and close blocks, and adds those without a partner to `problems`. */
function matchBlocks(commands: readonly Command[], problems: SyntaxProblem[]): Block[] {
  const blocks: OpenBlock[] = [];
  const open: OpenBlock[] = [];
  // Counting spares a stray closer the search through every open block.
  const openCounts = new Map<string, number>();
  const count = (id: string, change: number) => openCounts.set(id, (openCounts.get(id) ?? 0) + change);
  const report = (command: Command, message: string) => problems.push({ ...command.nameSpan, message });

  for (const command of commands) {
    const { id } = command;
    if (openers.has(id)) {
      const block: OpenBlock = { opener: command, branches: [], parent: open.at(-1) };
      blocks.push(block);
      open.push(block);
      count(id, 1);
      continue;
    }
    const isBranch = id === 'else' || id === 'elseif';
    const openerId = isBranch ? 'if' : /^end(.+)/.exec(id)?.[1];
    if (!openerId || !openers.has(openerId)) continue;
    if (!openCounts.get(openerId)) {
      report(command, `${id}() has no matching ${openerId}().`);
      continue;
    }
    // Blocks that were left open inside the matching one end here.
    for (let block = open.pop(); block; block = open.pop()) {
      if (isBranch && block.opener.id === 'if') {
        if (block.branches.at(-1)?.id === 'else') report(command, `${id}() cannot follow else().`);
        block.branches.push(command);
        open.push(block);
        break;
      }
      count(block.opener.id, -1);
      if (block.opener.id === openerId) {
        block.closer = command;
        break;
      }
    }
  }
  for (const { opener, closer } of blocks) {
    if (!closer) report(opener, `${opener.id}() has no matching end${opener.id}().`);
  }
  return blocks;
}
