import type { Collection, Core, EdgeSingular, NodeSingular } from 'cytoscape';
import type dagre from 'cytoscape-dagre';
import { groupBy } from '../../core/graph/target-graph';

const GAP = 28;
/** Dagre's time grows steeply with the edges that it routes. */
const MAX_ROUTED_EDGES = 150;

/** Dagre would put unconnected parts in one long column, so it gets each alone, and they are set in rows. */
export function layOut(cy: Core): void {
  const parts = partsOf(cy);
  for (const part of parts) if (part.length > 1) layOutPart(part);
  const boxes = parts.map((part) => ({ part, box: part.boundingBox() })).sort((a, b) => b.box.h - a.box.h);
  const area = boxes.reduce((sum, { box }) => sum + (box.w + GAP) * (box.h + GAP), 0);
  const width = Math.max(Math.sqrt((area * cy.width()) / cy.height()) || 0, ...boxes.map(({ box }) => box.w));
  let [x, y, bottom] = [0, 0, 0];
  cy.batch(() => {
    for (const { part, box } of boxes) {
      if (x > 0 && x + box.w > width) [x, y] = [0, bottom + GAP];
      part.nodes(':childless').shift({ x: x - box.x1, y: y - box.y1 });
      x += box.w + GAP;
      bottom = Math.max(bottom, y + box.h);
    }
  });
}

function layOutPart(part: Collection): void {
  const isRouted = part.edges().length <= MAX_ROUTED_EDGES;
  const options: dagre.DagreLayoutOptions = {
    name: 'dagre',
    rankDir: 'LR',
    nodeSep: 14,
    edgeSep: 22,
    rankSep: 64,
    fit: false,
    useDagreEdgeControlPoints: isRouted,
  };
  // One edge into each node and one out of it keep the order of the columns, mostly.
  const isFirst = (edge: EdgeSingular): boolean =>
    edge.same(edge.source().outgoers('edge').first()) || edge.same(edge.target().incomers('edge').first());
  (isRouted ? part : part.not(part.edges().filter((edge) => !isFirst(edge)))).layout(options).run();

  const columns = alignColumns(part.nodes(':childless').toArray());
  for (const edge of part.edges()) {
    const [from = 0, to = 0] = [edge.source(), edge.target()].map((node) => columns.indexOf(columnOf(node)));
    if (to === from + 1 || (to > from && !isRouted)) edge.data(bendOf(edge)).addClass('forward bent');
    else if (isRouted) edge.data(edge.scratch() as object).toggleClass('forward', to > from);
  }
}

function columnOf(node: NodeSingular): number {
  return Math.round(node.position('x'));
}

/** Gives the nodes of each column one width, so that edges have the room between the columns to themselves. */
function alignColumns(nodes: readonly NodeSingular[]): number[] {
  const columns = groupBy(nodes, (node) => String(columnOf(node)));
  for (const column of columns.values()) {
    const width = Math.max(...column.map((node) => node.width()));
    for (const node of column) node.data({ width });
  }
  return [...columns.keys()].map(Number).sort((a, b) => a - b);
}

/** An S that leaves and arrives level. Cytoscape takes its points along the straight line, and away from it. */
function bendOf(edge: EdgeSingular): object {
  const [source, target] = [edge.source(), edge.target()];
  const across = target.position('x') - source.position('x') - (source.width() + target.width()) / 2;
  const down = target.position('y') - source.position('y');
  const length = Math.hypot(across, down);
  const weight = (0.4 * across * across) / (length * length);
  const distance = (0.4 * across * down) / length;
  return { controlPointWeights: [weight, 1 - weight], controlPointDistances: [-distance, distance] };
}

/** What hangs together by edges or by a frame. */
function partsOf(cy: Core): Collection[] {
  const seen = new Set<NodeSingular>();
  return cy
    .nodes()
    .toArray()
    .flatMap((start) => {
      if (seen.has(start)) return [];
      const members = new Set([start]);
      for (const node of members) {
        seen.add(node);
        for (const other of node.neighborhood().union(node.parent()).union(node.children()).nodes())
          members.add(other);
      }
      const nodes = cy.nodes().filter((node) => members.has(node));
      return [nodes.union(nodes.connectedEdges())];
    });
}
