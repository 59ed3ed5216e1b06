import type { Token } from './lexer';
import type { Argument, SyntaxProblem, VariableReference } from './tree';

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
export function readArgument(source: string, token: Token, problems: SyntaxProblem[]): Argument {
  const { start, end } = token;
  const textStart = start + token.delimiter;
  const text = source.slice(textStart, token.missing ? end : end - token.delimiter);
  const kind = argumentKind(token);
  const isEvaluated = kind !== 'bracket' && /[$\\]/.test(text);
  return {
    kind,
    start,
    end,
    text,
    textStart,
    references: isEvaluated ? findReferences(text, textStart, problems) : [],
  };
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
