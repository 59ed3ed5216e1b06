// Reads the build files that CMake writes for Ninja, without running Ninja.
import fs from 'node:fs/promises';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { messageOf, UserError } from '../system/errors';
import { isFile, toCMakePath } from '../system/files';
import { type BuildGraph, type Edge, graphOf } from './build-graph';

export interface NinjaEdge extends Edge {
  readonly rule: string;
  /** The indented lines below it, as they are written. See `variableOf`. */
  readonly bindings: string;
}

type Draft = { -readonly [Key in keyof NinjaEdge]: NinjaEdge[Key] };
type Variables = ReadonlyMap<string, string>;

/** A line that is not indented, with the indented ones below it. */
const STATEMENT = /^(\S.*)((?:\r?\n[ \t]+\S.*)*)/gm;
const WORD = /(?:[^\s$:|]+|\$.)+|:|\|[|@]?/g;
/** CMake names the target only in the comments above its statements. */
const SECTION = /^# (?:(?:Object|Link) build statements for \w+ target|Utility command for) (.+)/;
const END_OF_SECTION = /^# (===|Custom command|Phony custom command)/;
const EDGES_PER_TURN = 1000;
const UPKEEP = /^(RERUN_CMAKE|VERIFY_GLOBS|CLEAN|CLEAN_ADDITIONAL|HELP)$/;

/** The file that `cmake --build` gives to Ninja. Ninja Multi-Config has one for each configuration. */
export async function ninjaFileOf(buildDirectory: string, configuration = ''): Promise<string> {
  const name = `build-${configuration}.ninja`;
  return (await isFile(path.join(buildDirectory, name))) ? name : 'build.ninja';
}

/** `file` is relative to the build directory. If it cannot be read, that is a `UserError`. */
export async function readNinjaGraph(
  buildDirectory: string,
  file: string,
  platform: NodeJS.Platform,
): Promise<BuildGraph<NinjaEdge>> {
  const edges: Draft[] = [];
  const variables = new Map<string, string>();
  const toPath = (word: string): string => pathOf(word, variables, platform);
  const files = new Set<string>();
  const read = async (name: string): Promise<void> => {
    if (files.has(name)) return;
    files.add(name);
    let target = '';
    for (const [, line = '', bindings = ''] of await statementsIn(path.resolve(buildDirectory, name))) {
      if (line.startsWith('build ')) {
        if (edges.push(parseEdge(line, bindings, target, toPath)) % EDGES_PER_TURN === 0) await setImmediate();
      } else if (line.startsWith('#')) {
        target = SECTION.exec(line)?.[1] ?? (END_OF_SECTION.test(line) ? '' : target);
      } else {
        const [, included, key, value = ''] = /^(?:include|subninja) +(.+)|^([\w.-]+) *= *(.*)/.exec(line) ?? [];
        if (included) await read(expand(included, variables));
        if (key) variables.set(key, expand(value, variables));
      }
    }
  };
  await read(file);
  const graph = graphOf(edges);
  assignCustomCommands(graph);
  return graph;
}

/** A variable that the edge itself sets, such as `FLAGS` or `COMMAND`. */
export function variableOf({ bindings }: NinjaEdge, name: string): string | undefined {
  const start = `${name} = `;
  const lines = bindings.split(/\r?\n\s*/);
  const line = lines.find((text) => text.startsWith(start));
  return line === undefined ? undefined : expand(line.slice(start.length), new Map());
}

async function statementsIn(file: string): Promise<Iterable<RegExpExecArray>> {
  const text = await fs.readFile(file, 'utf8').catch((error: unknown) => {
    throw new UserError(`${file} cannot be read (${messageOf(error)}). Configure the project again.`);
  });
  // A `$` at the end of a line continues it, unless it is the second of two.
  return text.replace(/\$(?:(\$)|\r?\n *)/g, '$1$1').matchAll(STATEMENT);
}

function parseEdge(line: string, bindings: string, target: string, toPath: (word: string) => string): Draft {
  const [outputs, inputs, orderOnly]: [string[], string[], string[]] = [[], [], []];
  let list = outputs;
  let rule: string | undefined;
  for (const word of line.slice('build '.length).match(WORD) ?? []) {
    if (word === ':') list = inputs;
    else if (word === '||') list = orderOnly;
    else if (word === '|@') break;
    else if (list === inputs && rule === undefined) rule = word;
    else if (word !== '|') list.push(toPath(word));
  }
  rule ??= 'phony';
  const kind = kindOf(rule);
  const source = kind === 'compile' ? inputs[0] : undefined;
  return { outputs, inputs, orderOnly, kind, source, rule, bindings, target: kind === 'upkeep' ? '' : target };
}

function kindOf(rule: string): Edge['kind'] {
  if (rule === 'phony') return 'phony';
  if (/^\w+?_(COMPILER|SCAN|PREPROCESS_SCAN)__/.test(rule)) return 'compile';
  if (/_LINKER__|^CMAKE_SYMLINK_/.test(rule)) return 'link';
  return UPKEEP.test(rule) ? 'upkeep' : 'custom';
}

/** Spelled as in Ninja's logs. */
function pathOf(word: string, variables: Variables, platform: NodeJS.Platform): string {
  const file = toCMakePath(expand(word, variables), platform);
  return file.includes('./') ? path.posix.normalize(file) : file;
}

function expand(text: string, variables: Variables): string {
  if (!text.includes('$')) return text;
  return text.replace(
    /\$(?:([ :$])|\{([\w.-]+)\}|([\w-]+))/g,
    (_, escaped?: string, braced?: string, bare?: string) => escaped ?? variables.get(braced ?? bare ?? '') ?? '',
  );
}

/** A custom command stands apart from all targets. It goes to the nearest one that needs it. */
function assignCustomCommands({ edges, producers }: BuildGraph<Draft>): void {
  const assigned = edges.filter(({ target }) => target !== '');
  for (const { inputs, orderOnly, target } of assigned) {
    for (const input of [...inputs, ...orderOnly]) {
      const producer = producers.get(input);
      if (producer?.target !== '' || producer.kind === 'upkeep') continue;
      producer.target = target;
      assigned.push(producer);
    }
  }
}
