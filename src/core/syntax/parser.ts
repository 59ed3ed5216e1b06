import { readArgument } from './argument';
import { matchBlocks } from './blocks';
import { isComment, tokenize, type Token } from './lexer';
import type { Argument, Command, Comment, ListFile, Span, SyntaxProblem } from './tree';

/** Parses any text as cmake-language(7), in linear time. What is wrong with it ends up in `problems`. */
export function parseListFile(text: string): ListFile {
  const file = new Parser(text, tokenize(text)).parse();
  if (file.problems.length === 0) return file;
  // One open quote turns all later strings inside out. Only an invalid file is worth guessing which it was.
  const recovered = new Parser(text, tokenize(text, 'distrusted')).parse();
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
    return {
      name,
      id: name.toLowerCase(),
      nameSpan,
      start: nameSpan.start,
      end,
      open: open.start,
      isClosed,
      args,
    };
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
