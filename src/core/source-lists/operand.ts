import path from 'node:path';
import type { Argument } from '../syntax/tree';
import { contains, resolvePath, toCMakePath } from '../system/files';

/** A variable that is set to something unknown has no value. */
export type Variables = Map<string, string | undefined>;

export interface Operand {
  readonly argument: Argument;
  /** Missing where it depends on something unknown. */
  readonly value?: string;
  /** What follows its last reference, as written. */
  readonly tail: string;
  /** The value of what comes before that. */
  readonly head?: string;
}

/** No path is longer, and variables that double each other would otherwise fill the memory. */
const MAX_LENGTH = 4096;

export function evaluate(argument: Argument, variables: Variables): Operand {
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

/** The folder that `${FOLDER}/file` starts from. */
export function baseOf({ head, tail }: Operand, directory: string): string | undefined {
  return head !== undefined && tail.startsWith('/') ? resolvePath(directory, head) : undefined;
}

/** Writes a path as an argument in the style of `model`: its quotes, its leading variable, its `./`. */
export function spell(
  file: string,
  directory: string,
  model?: Operand,
  base = model && baseOf(model, directory),
): string {
  const written = model?.argument.text ?? '';
  let prefix = written.startsWith('./') && contains(directory, file) ? './' : '';
  let rest = path.isAbsolute(written) ? file : path.relative(directory, file) || '.';
  if (model && base !== undefined && (contains(base, file) || model.tail.startsWith('/..'))) {
    prefix = `${written.slice(0, -model.tail.length)}/`;
    rest = path.relative(base, file);
  }
  rest = toCMakePath(rest, process.platform);
  const text = prefix + rest.replace(/["$;\\]/g, '\\$&');
  return model?.argument.kind === 'quoted' || /[\s()#"[]/.test(prefix + rest) ? `"${text}"` : text;
}

function unescaped(text: string): string {
  return text.replace(/\\([^\w;])/g, '$1');
}
