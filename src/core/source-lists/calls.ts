import path from 'node:path';
import { listsFileOf } from '../setup/project-context';
import { parseListFile } from '../syntax/parser';
import type { Argument, Command, ListFile } from '../syntax/tree';
import { contains, resolvePath } from '../system/files';

/** No path is longer, and variables that double each other would otherwise fill the memory. */
const MAX_LENGTH = 4096;

/** A CMake file as it was when it was read. */
export interface Script {
  readonly file: string;
  readonly text: string;
}

/** A command, with as much of its meaning as can be known without running CMake. */
export interface Call {
  readonly script: Script;
  readonly command: Command;
  readonly operands: readonly Operand[];
  /** What its relative paths start from. */
  readonly directory: string;
  readonly isConditional: boolean;
}

/** A variable that is set to something unknown has no value. */
type Variables = Map<string, string | undefined>;

/** An argument, with its value as far as that is known. */
export interface Operand {
  readonly argument: Argument;
  /** Missing where it depends on something unknown. */
  readonly value?: string;
  /** What follows its last reference, as written. */
  readonly tail: string;
  /** The value of what comes before that. */
  readonly head?: string;
}

export interface SourceTree {
  readonly sourceDirectory: string;
  /** The CMake files of the last configure, for subdirectories whose names only CMake can work out. */
  readonly inputs: readonly string[];
  read(file: string): Promise<string | undefined>;
}

/** The calls of a project in the order that CMake meets them, and those of the folders above `files`. */
export async function readCalls(tree: SourceTree, files: readonly string[]): Promise<Call[]> {
  const { sourceDirectory, inputs } = tree;
  const walk = new ScriptWalk(tree);
  const directories = new Set([sourceDirectory]);
  for (const file of [...inputs.filter((input) => path.basename(input) === 'CMakeLists.txt'), ...files]) {
    let folder = path.dirname(file);
    for (; contains(sourceDirectory, folder) && !directories.has(folder); folder = path.dirname(folder)) {
      directories.add(folder);
    }
  }
  // Sorted, a folder comes before those that inherit its variables.
  for (const directory of [...directories].sort()) await walk.enterFromAbove(directory);
  return walk.calls;
}

/** Reads CMake files as CMake would reach them, keeping track of the variables whose values are plain. */
class ScriptWalk {
  readonly calls: Call[] = [];
  private readonly visited = new Set<string>();
  private readonly scopes = new Map<string, Variables>();

  constructor(private readonly tree: SourceTree) {}

  async enterFromAbove(directory: string): Promise<void> {
    const inherited = this.scopes.get(path.dirname(directory));
    await this.enter(directory, inherited ?? new Map([['CMAKE_SOURCE_DIR', this.tree.sourceDirectory]]));
  }

  private async enter(directory: string, inherited: Variables): Promise<void> {
    if (this.scopes.has(directory)) return;
    const variables = new Map(inherited).set('CMAKE_CURRENT_SOURCE_DIR', directory);
    this.scopes.set(directory, variables);
    await this.visit(listsFileOf(directory), directory, variables);
  }

  private async visit(file: string, directory: string, variables: Variables): Promise<void> {
    if (this.visited.has(file)) return;
    this.visited.add(file);
    const text = await this.tree.read(file);
    if (text === undefined) return;
    const script = { file, text };
    for (const { command, isConditional } of commandsThatRun(parseListFile(text))) {
      variables.set('CMAKE_CURRENT_LIST_DIR', path.dirname(file));
      const operands = command.args.map((argument) => evaluate(argument, variables));
      const call = { script, command, operands, directory, isConditional };
      this.calls.push(call);
      assign(call, variables);
      const first = operands[0]?.value;
      if (!first) continue;
      if (command.id === 'add_subdirectory') await this.enter(resolvePath(directory, first), variables);
      if (command.id === 'include' && path.extname(first)) {
        await this.visit(resolvePath(directory, first), directory, variables);
      }
    }
  }
}

/** Leaves out the bodies of functions and macros, whose paths depend on the caller, and what is half typed. */
function* commandsThatRun(file: ListFile): Generator<Pick<Call, 'command' | 'isConditional'>> {
  const { commands, blocks } = file;
  const ends = new Map(blocks.map(({ opener, closer }) => [opener, closer?.end ?? Infinity]));
  let [definitionEnd, conditionEnd] = [0, 0];
  for (const command of commands) {
    if (command.start < definitionEnd) continue;
    const end = ends.get(command) ?? 0;
    if (command.id === 'function' || command.id === 'macro') definitionEnd = end;
    else if (command.isClosed) yield { command, isConditional: command.start < conditionEnd };
    conditionEnd = Math.max(conditionEnd, end);
  }
}

function assign({ command, operands, directory, isConditional }: Call, variables: Variables): void {
  const [name, value] = operands.slice(0, 2).map((operand) => operand.value);
  if (name === undefined) return;
  if (command.id === 'project') {
    variables
      .set('PROJECT_NAME', name)
      .set('PROJECT_SOURCE_DIR', directory)
      .set(`${name}_SOURCE_DIR`, directory);
    if (!variables.has('CMAKE_PROJECT_NAME')) variables.set('CMAKE_PROJECT_NAME', name);
  } else if (command.id === 'set') {
    // Which of two values holds after a condition is not known.
    const isCertain = operands.length === 2 && !(isConditional && variables.has(name));
    variables.set(name, isCertain ? value : undefined);
  } else if (command.id === 'unset' || command.id === 'foreach') {
    variables.set(name, undefined);
  }
}

function evaluate(argument: Argument, variables: Variables): Operand {
  const { text, textStart, references } = argument;
  if (argument.kind === 'bracket') return { argument, value: text, tail: text };
  let [head, offset] = ['', 0];
  for (const { kind, name, start, end } of references) {
    const value = kind === 'variable' && name !== undefined ? variables.get(name) : undefined;
    if (value === undefined || head.length > MAX_LENGTH) return { argument, tail: '' };
    head += unescaped(text.slice(offset, start - textStart)) + value;
    offset = end - textStart;
  }
  const tail = text.slice(offset);
  return { argument, value: head + unescaped(tail), tail, head: offset > 0 ? head : undefined };
}

/** The path that an operand spells out. One that only a variable holds is edited where that is set. */
export function pathOf({ value, tail }: Operand, directory: string): string | undefined {
  return value && tail && !/;|\$</.test(value) ? resolvePath(directory, value) : undefined;
}

function unescaped(text: string): string {
  return text.replace(/\\([^\w;])/g, '$1');
}
