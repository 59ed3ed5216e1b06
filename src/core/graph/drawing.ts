// What the page draws of a graph: few enough boxes to lay out at once and to read. It uses nothing of Node.
import { describeType, type GraphTarget, groupBy, type Link, Links, type TargetGraph } from './target-graph';

/** With more targets than this, those that have the same links become one node. */
const BUNDLE_ABOVE = 24;
const MIN_BUNDLE = 4;
/** With more nodes than this, each folder becomes one. */
const FOLD_ABOVE = 60;
const MAX_FOLDERS = 120;
const MAX_NODES = 250;
/** With more edges than this, those that others imply are left out. */
const THIN_ABOVE = 150;

/** One target, or a group that stands for several until it is opened. */
export interface DrawnNode {
  readonly id: string;
  readonly label: string;
  readonly targets: readonly GraphTarget[];
  readonly isGroup: boolean;
  /** The folder whose frame it is drawn in. */
  readonly frame?: string;
}

export interface DrawnEdge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly links: readonly Link[];
}

export interface Drawing {
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
  /** How many targets there was no room for. */
  readonly leftOut: number;
  readonly isThinned: boolean;
}

/** `opened` has the ids of groups. `centre` is the target that the graph is shown around. */
export function drawingOf(graph: TargetGraph, opened: ReadonlySet<string>, centre?: string): Drawing {
  const links = new Links(graph.links);
  const single = (target: GraphTarget): DrawnNode => ({
    id: `target ${target.name}`,
    label: target.name,
    targets: [target],
    isGroup: false,
    frame: target.folder,
  });

  const bundled = (targets: readonly GraphTarget[]): DrawnNode[] => {
    if (targets.length <= BUNDLE_ABOVE) return targets.map(single);
    const likeness = ({ name, type, folder, isImported }: GraphTarget): string =>
      JSON.stringify([
        [type, folder, isImported],
        links.of(name, 'needs').map(({ to }) => to),
        links.of(name, 'users').map(({ from }) => from),
      ]);
    return [...groupBy(targets, likeness).values()].flatMap((alike) => {
      const [first] = alike;
      const id = `like ${first?.name ?? ''}`;
      if (!first || alike.length < MIN_BUNDLE || opened.has(id)) return alike.map(single);
      const label = `${alike.length} ${describeType(first).replace(/y$/, 'ie')}s\n${first.name}, …`;
      return { id, label, targets: alike, isGroup: true, frame: first.folder };
    });
  };

  const folded = (targets: readonly GraphTarget[]): DrawnNode[] => {
    const nodes = bundled(targets);
    const folders = nodes.length > FOLD_ABOVE ? byFolder(targets) : undefined;
    if (!folders || folders.size === 1) return nodes;
    return [...folders].flatMap(([folder, inside]) => {
      const id = `folder ${inside.length} ${folder}`;
      if (inside.length === 1 || opened.has(id)) return folded(inside);
      return { id, label: `${folder || '.'}/\n${inside.length} targets`, targets: inside, isGroup: true };
    });
  };

  // The nearest come first, so that it is the far ones for which there is no room.
  const rank = new Map(centre === undefined ? [] : nearestFirst(links, centre).map((name, at) => [name, at]));
  const targets = graph.targets.toSorted((a, b) => (rank.get(a.name) ?? 0) - (rank.get(b.name) ?? 0));
  const all = [
    ...targets.filter(({ name }) => name === centre).map(single),
    ...folded(targets.filter(({ name }) => name !== centre)),
  ];
  const nodes = all.slice(0, MAX_NODES);
  const leftOut = all.slice(MAX_NODES).reduce((sum, node) => sum + node.targets.length, 0);
  const direct = edgesAmong(nodes, graph.links);
  const edges = direct.length > THIN_ABOVE ? withoutImplied(direct) : direct;
  return { nodes, edges, leftOut, isThinned: edges.length < direct.length };
}

/** By as many levels of their folders as there is room for. */
function byFolder(targets: readonly GraphTarget[]): Map<string, GraphTarget[]> {
  let depth = targets.reduce((deepest, { folder }) => Math.max(deepest, folder.split('/').length), 1);
  const at = (levels: number): Map<string, GraphTarget[]> =>
    groupBy(targets, ({ folder }) => folder.split('/', levels).join('/'));
  while (depth > 1 && at(depth).size > MAX_FOLDERS && at(depth - 1).size > 1) depth--;
  return at(depth);
}

function nearestFirst(links: Links, centre: string): string[] {
  const placed = (['needs', 'users'] as const).flatMap((direction) =>
    [...links.reach(centre, direction).keys()].map((name, at) => ({ name, at })),
  );
  return placed.sort((a, b) => a.at - b.at).map(({ name }) => name);
}

function edgesAmong(nodes: readonly DrawnNode[], links: readonly Link[]): DrawnEdge[] {
  const ids = new Map(nodes.flatMap(({ id, targets }) => targets.map(({ name }) => [name, id] as const)));
  const edges = new Map<string, DrawnEdge & { links: Link[] }>();
  for (const link of links) {
    const [source, target] = [ids.get(link.from), ids.get(link.to)];
    if (source === undefined || target === undefined || source === target) continue;
    const id = JSON.stringify([source, target]);
    if (!edges.get(id)?.links.push(link)) edges.set(id, { id, source, target, links: [link] });
  }
  return [...edges.values()];
}

/** Each node still reaches all that it did, also in a cycle. */
function withoutImplied(edges: readonly DrawnEdge[]): DrawnEdge[] {
  const bySource = [...groupBy(edges, ({ source }) => source)];
  const needs = new Map(bySource.map(([source, own]) => [source, new Set(own.map(({ target }) => target))]));
  return edges.filter(({ source, target }) => {
    needs.get(source)?.delete(target);
    const reached = new Set([source]);
    for (const id of reached) {
      if (needs.get(id)?.has(target)) return false;
      for (const next of needs.get(id) ?? []) reached.add(next);
    }
    return needs.get(source)?.add(target);
  });
}
