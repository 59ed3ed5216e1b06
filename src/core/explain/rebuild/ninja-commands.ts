// Spells out the commands of a build file to the letter, since Ninja's log has only a hash to compare them with.
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expand, statementsIn, WORD } from '../../build-log/ninja-graph';
import { toCMakePath } from '../../system/files';

const EDGES_PER_TURN = 1000;

/** Gives a variable such as `command` or `restat`, from the edge, its rule or the file. Empty if none sets it. */
export type EdgeVariables = (name: string) => string;

/** By the first output of each edge. `rewrite` changes the text before it is read. */
export async function readEdgeVariables(
  directory: string,
  file: string,
  platform: NodeJS.Platform,
  rewrite = (text: string): string => text,
): Promise<Map<string, EdgeVariables>> {
  const edges = new Map<string, EdgeVariables>();
  const rules = new Map<string, Map<string, string>>();
  const globals = new Map<string, string>();

  const addEdge = (line: string, bindings: string): void => {
    const words: string[] = line.slice('build '.length).match(WORD) ?? [];
    const [rule = '', ...inputs] = words.slice(words.indexOf(':') + 1);
    const outputs = explicitIn(words, globals);
    const get = (name: string): string => {
      const listed = name === 'out' ? outputs : /^in(_newline)?$/.test(name) && explicitIn(inputs, globals);
      if (listed)
        return listed.map((word) => escaped(word, platform)).join(name === 'in_newline' ? '\n' : ' ');
      const [own, ofRule] = [bindingsIn(bindings).get(name), rules.get(rule)?.get(name)];
      if (own !== undefined) return expand(own, globals);
      return ofRule === undefined ? (globals.get(name) ?? '') : expand(ofRule, { get });
    };
    edges.set(toCMakePath(outputs[0] ?? '', platform), get);
  };

  const files = new Set<string>();
  const read = async (name: string): Promise<void> => {
    if (files.has(name)) return;
    files.add(name);
    for (const [, written = '', bindings = ''] of await statementsIn(path.resolve(directory, name))) {
      const line = rewrite(written);
      const [, keyword, rest = ''] = /^([\w.-]+) +(.*)/.exec(line) ?? [];
      if (keyword === 'build') addEdge(line, rewrite(bindings));
      else if (keyword === 'rule') rules.set(rest, bindingsIn(rewrite(bindings)));
      else if (keyword === 'include' || keyword === 'subninja') await read(expand(rest, globals));
      else for (const [key, value] of bindingsIn(line)) globals.set(key, expand(value, globals));
      if (keyword === 'build' && edges.size % EDGES_PER_TURN === 0) await setImmediate();
    }
  };
  await read(file);
  return edges;
}

/** What Ninja hashes. */
export function fullCommandOf(variables: EdgeVariables): string {
  const responses = variables('rspfile_content');
  return variables('command') + (responses && `;rspfile=${responses}`);
}

function bindingsIn(text: string): Map<string, string> {
  const found = text.matchAll(/^[ \t]*([\w.-]+) *= *(.*)/gm);
  return new Map(Array.from(found, ([, name = '', value = '']) => [name, value]));
}

/** The paths up to the first `|` or `:`. */
function explicitIn(words: readonly string[], globals: ReadonlyMap<string, string>): string[] {
  const end = words.findIndex((word) => /^[|:]/.test(word));
  return words.slice(0, end < 0 ? undefined : end).map((word) => {
    const file = expand(word, globals);
    return /\.\/|.\/\//.test(file) ? path.posix.normalize(file) : file;
  });
}

function escaped(file: string, platform: NodeJS.Platform): string {
  if (platform === 'win32') return file.includes(' ') ? `"${file}"` : file;
  return /^[\w+./-]*$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
}
