/** One statement of a build file. Paths have forward slashes, and are absolute or relative to the build directory. */
export interface Edge {
  readonly outputs: readonly string[];
  /** A change of one of these makes it run again. */
  readonly inputs: readonly string[];
  /** It only waits for these. */
  readonly orderOnly: readonly string[];
  /** A phony edge runs nothing: it gives its inputs another name. `upkeep` is regenerating, cleaning and the like. */
  readonly kind: 'compile' | 'link' | 'custom' | 'phony' | 'upkeep';
  /** The file that it compiles. */
  readonly source?: string;
  /** The CMake target that it belongs to, or that first needs it. Empty if there is none. */
  readonly target: string;
}

export interface BuildGraph<Statement extends Edge = Edge> {
  readonly edges: readonly Statement[];
  /** The edge that makes each output. */
  readonly producers: ReadonlyMap<string, Statement>;
}

export function graphOf<Statement extends Edge>(edges: readonly Statement[]): BuildGraph<Statement> {
  const producers = new Map<string, Statement>();
  for (const edge of edges) for (const output of edge.outputs) producers.set(output, edge);
  return { edges, producers };
}

/** The edges that a build of these outputs waits for, with their own. */
export function edgesNeededBy<Statement extends Edge>(
  { producers }: BuildGraph<Statement>,
  outputs: readonly string[],
): Set<Statement> {
  const needed = new Set(outputs.flatMap((output) => producers.get(output) ?? []));
  // A set's iterator also visits what is added meanwhile.
  for (const { inputs, orderOnly } of needed) {
    for (const input of [...inputs, ...orderOnly]) {
      const producer = producers.get(input);
      if (producer) needed.add(producer);
    }
  }
  return needed;
}
