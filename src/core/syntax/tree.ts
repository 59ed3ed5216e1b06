/** Offsets into the text, in UTF-16 units. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `${name}`, `$ENV{name}` or `$CACHE{name}`. */
export interface VariableReference extends Span {
  readonly kind: 'variable' | 'env' | 'cache';
  readonly nameSpan: Span;
  /** Missing where the name is itself made of references. */
  readonly name?: string;
}

export interface Argument extends Span {
  /** A nested parenthesis is an argument of its own, as it is to CMake. */
  readonly kind: 'unquoted' | 'quoted' | 'bracket' | 'parenthesis';
  /** What stands between its quotes or brackets, as written. */
  readonly text: string;
  readonly textStart: number;
  /** Nested ones included. */
  readonly references: readonly VariableReference[];
}

export interface Command extends Span {
  /** As written. */
  readonly name: string;
  /** In lower case, since CMake ignores the case of commands. */
  readonly id: string;
  readonly nameSpan: Span;
  /** The offset of the opening parenthesis. */
  readonly open: number;
  /** False while the closing parenthesis is missing. */
  readonly isClosed: boolean;
  readonly args: readonly Argument[];
}

export interface Comment extends Span {
  readonly kind: 'line' | 'bracket';
}

/** From `if`, `foreach`, `while`, `function`, `macro` or `block` to its end. */
export interface Block {
  readonly opener: Command;
  /** `elseif` and `else`. */
  readonly branches: readonly Command[];
  readonly closer?: Command;
  readonly parent?: Block;
}

export interface SyntaxProblem extends Span {
  readonly message: string;
}

export interface ListFile {
  readonly text: string;
  /** Each list is in the order of the text. */
  readonly commands: readonly Command[];
  readonly comments: readonly Comment[];
  readonly blocks: readonly Block[];
  readonly problems: readonly SyntaxProblem[];
}

/** Replaces a span of the text. */
export interface TextEdit extends Span {
  readonly text: string;
}
