// What waits for what in a build, and what follows from that: the critical path, and the cost of touching a file.
import type { BuildGraph, Edge } from '../build-log/build-graph';
import type { RecordedDependencies } from '../build-log/recorded-dependencies';

interface Node {
  readonly edge: Edge;
  /** Those that run again when it does. */
  readonly readers: Node[];
  /** Those that only wait for it. */
  readonly followers: Node[];
  waitsFor: number;
  /** One bit for each of the files that `costsOf` is working on. */
  touched: number;
}

export interface RerunCost {
  seconds: number;
  steps: number;
}

const BITS = 32;

export class StepOrder {
  private readonly nodes: ReadonlyMap<Edge, Node>;
  /** Each after all that it waits for. */
  private readonly order: Node[];

  constructor({ edges, producers }: BuildGraph, recorded: RecordedDependencies) {
    this.nodes = new Map(edges.map((edge) => [edge, { edge, readers: [], followers: [], waitsFor: 0, touched: 0 }]));
    const link = (node: Node, files: readonly string[], role: 'readers' | 'followers'): void => {
      for (const file of files) {
        const producer = producers.get(file);
        if (!producer || producer === node.edge) continue;
        this.nodes.get(producer)?.[role].push(node);
        node.waitsFor++;
      }
    };
    for (const [{ outputs, inputs, orderOnly }, node] of this.nodes) {
      link(node, inputs, 'readers');
      link(node, recorded.get(outputs[0] ?? '') ?? [], 'readers');
      link(node, orderOnly, 'followers');
    }
    // A cycle, which no build tool would run, never gets here.
    this.order = [...this.nodes.values()].filter(({ waitsFor }) => waitsFor === 0);
    for (const { readers, followers } of this.order)
      for (const next of [...readers, ...followers]) if (--next.waitsFor === 0) this.order.push(next);
  }

  /** The chain with the most seconds, from first to last. Edges without a time connect it, but are not listed. */
  heaviestChain(seconds: ReadonlyMap<Edge, number>): Edge[] {
    interface Chain {
      readonly edge: Edge;
      readonly seconds: number;
      readonly before: Chain | undefined;
    }
    const leadingTo = new Map<Node, Chain>();
    let heaviest: Chain | undefined;
    for (const node of this.order) {
      const [before, own] = [leadingTo.get(node), seconds.get(node.edge)];
      const chain = own === undefined ? before : { edge: node.edge, seconds: own + (before?.seconds ?? 0), before };
      if (!chain) continue;
      if (chain.seconds >= (heaviest?.seconds ?? 0)) heaviest = chain;
      for (const next of [...node.readers, ...node.followers])
        if (chain.seconds > (leadingTo.get(next)?.seconds ?? -1)) leadingTo.set(next, chain);
    }
    const edges = [];
    for (let chain = heaviest; chain; chain = chain.before) edges.push(chain.edge);
    return edges.reverse();
  }

  /**
   * For each file, given as the edges that read it, all that would run again. One pass serves 32 files, since a
   * walk for each header would take minutes in a large project.
   */
  costsOf(files: readonly (readonly Edge[])[], seconds: ReadonlyMap<Edge, number>): RerunCost[] {
    const costs = files.map(() => ({ seconds: 0, steps: 0 }));
    for (let first = 0; first < files.length; first += BITS) {
      for (const [bit, edges] of files.slice(first, first + BITS).entries()) {
        for (const edge of edges) {
          const node = this.nodes.get(edge);
          if (node) node.touched |= 1 << bit;
        }
      }
      for (const node of this.order) {
        const { touched } = node;
        if (touched === 0) continue;
        node.touched = 0;
        for (const reader of node.readers) reader.touched |= touched;
        const own = seconds.get(node.edge);
        if (own === undefined) continue;
        for (let rest = touched; rest !== 0; rest &= rest - 1) {
          const cost = costs[first + BITS - 1 - Math.clz32(rest & -rest)];
          if (!cost) continue;
          cost.seconds += own;
          cost.steps++;
        }
      }
    }
    return costs;
  }
}
