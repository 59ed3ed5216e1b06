import type { Collection, Core, NodeSingular } from 'cytoscape';
import type dagre from 'cytoscape-dagre';

const GAP = 28;
/** Dagre's time grows steeply with the edges that it routes. */
const MAX_ROUTED_EDGES = 300;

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
    nodeSep: 16,
    edgeSep: 12,
    rankSep: 56,
    fit: false,
    useDagreEdgeControlPoints: isRouted,
  };
  if (isRouted) {
    part.layout(options).run();
    for (const edge of part.edges()) edge.data(edge.scratch() as object);
    return;
  }
  // One edge into each node and one out of it keep the order of the ranks, mostly.
  const few = part.nodes().map((node) => node.incomers('edge').slice(0, 1).union(node.outgoers('edge').slice(0, 1)));
  few.reduce((all, edges) => all.union(edges), part.nodes().union([])).layout(options).run();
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
        for (const other of node.neighborhood().union(node.parent()).union(node.children()).nodes()) members.add(other);
      }
      const nodes = cy.nodes().filter((node) => members.has(node));
      return [nodes.union(nodes.connectedEdges())];
    });
}
