import cytoscape, {
  type Core,
  type ElementDefinition,
  type EventObject,
  type SingularElementArgument,
} from 'cytoscape';
import dagre from 'cytoscape-dagre';
import type { Drawing, DrawnEdge, DrawnNode } from '../../core/graph/drawing';
import { describeKind, describeType, type GraphTarget } from '../../core/graph/target-graph';
import { element } from '../frame/dom';
import { layOut } from './layout';
import { FONT_SIZE, graphStyle, type nodeKinds, onDidChangeTheme } from './theme';

const MARGIN = 24;
const READABLE_ZOOM = 0.55;
const PAN_STEP = 60;
export const ZOOM_STEP = 1.25;

interface CanvasActions {
  clickNode(node: DrawnNode): void;
  clickEdge(edge: DrawnEdge): void;
  clickNothing(): void;
}

/** The picture. All that it shows and does is also in the panel beside it, as text. */
export class Canvas {
  readonly element = element('div', {
    className: 'canvas',
    tabIndex: 0,
    role: 'application',
    ariaLabel: 'Picture of the graph. Arrow keys move it, plus and minus zoom, and 0 fits it.',
    onkeydown: (event) => this.press(event),
  });
  private readonly cy: Core;
  private drawing: Pick<Drawing, 'nodes' | 'edges'> = { nodes: [], edges: [] };
  /** Until the user moves the picture, it follows the size of the page. */
  private isFitted = true;

  constructor(parent: HTMLElement, actions: CanvasActions) {
    parent.prepend(this.element);
    // Cytoscape adds a style element, which the content security policy forbids, unless this id exists.
    document.head.append(element('meta', { id: '__________cytoscape_stylesheet' }));
    cytoscape.use(dagre);
    this.cy = cytoscape({
      container: this.element,
      style: graphStyle(),
      minZoom: 0.05,
      maxZoom: 3,
      boxSelectionEnabled: false,
      autounselectify: true,
    });
    onDidChangeTheme(() => this.cy.style(graphStyle()));
    new ResizeObserver(() => {
      this.cy.resize();
      if (this.isFitted) this.fit();
    }).observe(this.element);
    this.cy.on('dragpan scrollzoom pinchzoom', () => (this.isFitted = false));
    this.cy.on('tap', ({ target }: EventObject) => {
      const { node, edge } = target === this.cy ? {} : this.drawnAs(target as SingularElementArgument);
      if (node) actions.clickNode(node);
      else if (edge) actions.clickEdge(edge);
      else actions.clickNothing();
    });
    this.cy.on('mouseover mouseout', '*', ({ target, type }: EventObject) =>
      this.hover(target as SingularElementArgument, type === 'mouseover'),
    );
  }

  draw(drawing: Drawing, hasFrames: boolean): void {
    this.drawing = drawing;
    this.cy.elements().remove();
    this.cy.add(elementsOf(drawing, hasFrames));
    layOut(this.cy);
    this.fit();
  }

  /** Marks a target with its direct links. If `clear` is given, all other targets fade. */
  mark(chosen: string | undefined, clear?: readonly string[]): void {
    const node = this.nodesOf(chosen === undefined ? [] : [chosen]);
    const kept = this.nodesOf(clear ?? []).union(node.connectedEdges());
    this.cy.batch(() => {
      this.cy.elements().removeClass('chosen near far');
      node.addClass('chosen').connectedEdges().addClass('near');
      if (clear) this.cy.elements().not(kept).not('.frame').addClass('far');
    });
    const { x1, x2, y1, y2 } = node.renderedBoundingBox();
    if (x1 < 0 || y1 < 0 || x2 > this.cy.width() || y2 > this.cy.height()) this.cy.center(node);
  }

  /** Moves in on these targets, if the whole picture is too small to read. */
  approach(names: readonly string[]): void {
    if (this.cy.zoom() >= READABLE_ZOOM) return;
    this.isFitted = false;
    this.cy.zoom(READABLE_ZOOM).center(this.nodesOf(names));
  }

  fit(): void {
    this.isFitted = true;
    this.cy.fit(undefined, MARGIN);
    // A small graph is not blown up.
    if (this.cy.zoom() > ZOOM_STEP) this.cy.zoom(ZOOM_STEP).center();
  }

  zoom(factor: number): void {
    this.isFitted = false;
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  private nodesOf(names: readonly string[]): cytoscape.NodeCollection {
    const wanted = new Set(names);
    const nodes = this.drawing.nodes.filter(({ targets }) => targets.some(({ name }) => wanted.has(name)));
    const ids = new Set(nodes.map(({ id }) => id));
    return this.cy.nodes().filter((node) => ids.has(node.id()));
  }

  private press(event: KeyboardEvent): void {
    const pan = (x: number, y: number) => (): void => {
      this.isFitted = false;
      this.cy.panBy({ x: x * PAN_STEP, y: y * PAN_STEP });
    };
    const action = {
      ArrowLeft: pan(1, 0),
      ArrowRight: pan(-1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
      '+': () => this.zoom(ZOOM_STEP),
      '=': () => this.zoom(ZOOM_STEP),
      '-': () => this.zoom(1 / ZOOM_STEP),
      '0': () => this.fit(),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  private hover(drawn: SingularElementArgument, isOver: boolean): void {
    const { node, edge } = isOver ? this.drawnAs(drawn) : {};
    drawn.toggleClass('hovered', isOver);
    this.element.classList.toggle('pointing', isOver);
    this.element.title = node ? tipOfNode(node) : edge ? tipOfEdge(edge) : '';
  }

  private drawnAs(drawn: SingularElementArgument): { node?: DrawnNode; edge?: DrawnEdge } {
    const { nodes, edges } = this.drawing;
    return {
      node: nodes.find(({ id }) => id === drawn.id()),
      edge: edges.find(({ id }) => id === drawn.id()),
    };
  }
}

export function kindOf({ type, isImported }: GraphTarget): (typeof nodeKinds)[number] {
  if (isImported) return 'imported';
  return (
    ({ EXECUTABLE: 'executable', UTILITY: 'utility', INTERFACE_LIBRARY: 'interface' } as const)[type] ??
    'library'
  );
}

function elementsOf({ nodes, edges }: Drawing, hasFrames: boolean): ElementDefinition[] {
  const ruler = document.createElement('canvas').getContext('2d');
  if (ruler) ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  const frames = new Set(hasFrames ? nodes.flatMap(({ frame }) => (frame ? [frame] : [])) : []);
  return [
    ...[...frames].map((frame) => ({ data: { id: `frame ${frame}`, label: frame }, classes: 'frame' })),
    ...nodes.map(({ id, label, targets, isGroup, frame = '' }) => {
      const lines = label.split('\n');
      const width = Math.max(...lines.map((line) => ruler?.measureText(line).width ?? 0)) + 2 * FONT_SIZE;
      const kinds = [...new Set(targets.map(kindOf))];
      return {
        data: {
          id,
          label,
          width,
          height: 12 + 16 * lines.length,
          parent: frames.has(frame) ? `frame ${frame}` : undefined,
        },
        classes: [...(kinds.length === 1 ? kinds : []), ...(isGroup ? ['group'] : [])],
      };
    }),
    ...edges.map(({ id, source, target, links }) => {
      const kinds = [...new Set(links.map(({ kind }) => kind))];
      const isUncertain = links.every((link) => link.isUncertain);
      return {
        data: { id, source, target },
        classes: [...(kinds.length === 1 ? kinds : []), ...(isUncertain ? ['uncertain'] : [])],
      };
    }),
  ];
}

function tipOfNode({ isGroup, targets }: DrawnNode): string {
  const [first] = targets;
  if (isGroup || !first) return `Click to show these ${targets.length} targets.`;
  return `${first.name}, ${describeType(first)}. Click to select it, and again to open its definition.`;
}

function tipOfEdge({ links: [first, ...others] }: DrawnEdge): string {
  if (!first || others.length > 0) return `Click to list these ${others.length + 1} links.`;
  return `${first.from} → ${first.to} (${describeKind(first)}). Click to open the call.`;
}
