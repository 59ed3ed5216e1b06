import { type Drawing, drawingOf, type DrawnEdge, type DrawnNode } from '../../core/graph/drawing';
import {
  type Direction,
  type GraphTarget,
  Links,
  locationOf,
  restricted,
  type TargetGraph,
  type ToPage,
} from '../../core/graph/target-graph';
import type { Location } from '../../core/system/location';
import { button, element, keepFocus, setText, textField } from '../frame/dom';
import type { PageHost } from '../frame/page';
import { Canvas, ZOOM_STEP } from './canvas';
import { Details } from './details';
import { TargetList } from './target-list';
import { nodeKinds } from './theme';

const scopes: readonly { label: string; directions?: readonly Direction[] }[] = [
  { label: 'Whole project' },
  { label: 'Around the target', directions: ['needs', 'users'] },
  { label: 'What it needs', directions: ['needs'] },
  { label: 'What needs it', directions: ['users'] },
];
const [WHOLE, AROUND] = [0, 1];

/** Holds what the user has chosen, and keeps the picture, the list and the details in step with it. */
export class GraphPage {
  private readonly search = textField({
    role: 'searchbox',
    ariaLabel: 'Search',
    placeholder: 'Search targets',
  });
  private readonly scope = element(
    'select',
    { ariaLabel: 'Show' },
    ...scopes.map(({ label }) => new Option(label)),
  );
  private readonly imported = element('input', { type: 'checkbox' });
  private readonly utility = element('input', { type: 'checkbox' });
  private readonly closeButton = button('Close Groups', () =>
    this.show(this.scope.selectedIndex, this.centre),
  );
  private readonly status = element('span', { role: 'status' }, 'Reading the targets…');
  private readonly list = new TargetList(this.search, this);
  private readonly details: Details;
  private readonly canvas: Canvas;

  private graph: TargetGraph = { targets: [], links: [] };
  private links = new Links([]);
  private shown = this.graph;
  private drawing: Drawing | undefined;
  private opened = new Set<string>();
  private centre: string | undefined;
  private selected: string | undefined;

  constructor(
    private readonly host: PageHost,
    body: HTMLElement,
  ) {
    this.details = new Details(host, this);
    const check = (input: HTMLElement, label: string): Node =>
      element('label', { className: 'check', onchange: () => this.draw() }, input, label);
    const zoomButton = (label: string, ariaLabel: string, factor: number): Node =>
      Object.assign(
        button(label, () => this.canvas.zoom(factor)),
        { ariaLabel, title: ariaLabel },
      );
    const legend = nodeKinds.flatMap((kind) => [element('span', { className: `swatch ${kind}` }), kind]);
    const main = element('main', {}, element('aside', {}, this.list.element, this.details.element));
    body.append(
      element(
        'header',
        {},
        this.search,
        this.scope,
        check(this.imported, 'Imported'),
        check(this.utility, 'Utility'),
        this.closeButton,
        zoomButton('−', 'Zoom out', 1 / ZOOM_STEP),
        zoomButton('+', 'Zoom in', ZOOM_STEP),
        button('Fit', () => this.canvas.fit()),
      ),
      element(
        'div',
        { className: 'status' },
        this.status,
        element('span', { className: 'legend', ariaHidden: 'true' }, ...legend),
      ),
      main,
    );
    this.canvas = new Canvas(main, {
      clickNode: (node) => this.clickNode(node),
      clickEdge: (edge) => this.clickEdge(edge),
      clickNothing: () => this.select(undefined),
    });
    this.search.addEventListener('input', () => this.select(undefined, { listsAnew: true }));
    this.scope.addEventListener('change', () =>
      this.show(this.scope.selectedIndex, this.selected ?? this.centre),
    );
    keepFocus(() => this.search.focus());
  }

  receive({ graph, target }: ToPage): void {
    const order = new Intl.Collator(undefined, { numeric: true });
    const targets = graph.targets.toSorted(
      (a, b) => order.compare(a.folder, b.folder) || order.compare(a.name, b.name),
    );
    this.graph = { ...graph, targets };
    this.links = new Links(graph.links);
    this.search.value = '';
    this.details.offer(graph.targets);
    this.show(target === undefined ? WHOLE : AROUND, target);
  }

  select(name: string | undefined, { listsAnew = false } = {}): void {
    this.selected = name;
    const found = this.found();
    if (listsAnew) this.list.show(found ?? this.shown.targets);
    this.list.mark(name);
    this.canvas.mark(
      name,
      name === undefined ? found?.map((target) => target.name) : this.neighboursOf(name),
    );
    for (const option of [...this.scope.options].slice(AROUND))
      option.disabled = (name ?? this.centre) === undefined;
    const target = this.targetNamed(name);
    if (target) this.details.showTarget(target, this.links);
    else this.details.showGroups(this.drawing?.nodes.filter(({ isGroup }) => isGroup) ?? []);
  }

  showAround(name: string): void {
    this.search.value = '';
    this.show(Math.max(this.scope.selectedIndex, AROUND), name);
  }

  /** It may lead through targets that the toggles hide. */
  showPath(one: string, other: string): void {
    const path = this.links.path(one, other);
    if (path.length === 0) {
      const isKnown = this.targetNamed(other) !== undefined;
      setText(
        this.status,
        isKnown ? `Neither of ${one} and ${other} needs the other.` : `There is no target "${other}".`,
      );
      return;
    }
    const names = [...new Set(path.flatMap(({ from, to }) => [from, to]))];
    // No entry is selected, so that each of them leads back.
    this.scope.selectedIndex = -1;
    this.centre = one;
    this.opened = new Set();
    this.selected = undefined;
    this.present({ ...restricted(this.graph, new Set(names)), links: path }, `Path: ${names.join(' → ')}`);
    this.details.showLinks('Path', path);
  }

  open({ id, targets }: DrawnNode): void {
    this.opened.add(id);
    this.draw();
    this.canvas.approach(targets.map(({ name }) => name));
  }

  private show(scope: number, target: string | undefined): void {
    this.scope.selectedIndex = scope;
    this.centre = scope === WHOLE ? undefined : target;
    this.selected = target;
    this.opened = new Set();
    this.draw();
    if (this.centre !== undefined) this.canvas.approach([this.centre]);
  }

  private draw(): void {
    const { centre } = this;
    if (this.scope.selectedIndex < 0) this.scope.selectedIndex = AROUND;
    const isWanted = ({ name, type, isImported }: GraphTarget): boolean =>
      name === centre || (isImported ? this.imported.checked : type !== 'UTILITY' || this.utility.checked);
    const { directions } = scopes[this.scope.selectedIndex] ?? {};
    const all =
      centre === undefined ? this.graph : restricted(this.graph, this.links.around(centre, directions));
    const shown = restricted(all, new Set(all.targets.filter(isWanted).map(({ name }) => name)));
    const hidden = all.targets.length - shown.targets.length;
    const counts = `${counted(shown.targets.length, 'target')} and ${counted(shown.links.length, 'link')}`;
    this.present(
      shown,
      `${centre === undefined ? '' : `${centre}: `}${counts}.${hidden > 0 ? ` The toggles hide ${hidden}.` : ''}`,
    );
  }

  private present(shown: TargetGraph, summary: string): void {
    this.shown = shown;
    this.drawing = drawingOf(shown, this.opened, this.centre);
    const { leftOut, isThinned } = this.drawing;
    this.canvas.draw(this.drawing, this.centre === undefined);
    this.closeButton.hidden = this.opened.size === 0;
    const notes = [
      leftOut > 0 && `The picture has no room for ${leftOut}.`,
      isThinned && 'Arrows that others imply are left out.',
    ];
    this.status.title = [summary, ...notes].filter(Boolean).join(' ');
    setText(this.status, this.status.title);
    this.select(this.selected, { listsAnew: true });
  }

  private clickNode(node: DrawnNode): void {
    const [target] = node.targets;
    if (node.isGroup || !target) this.open(node);
    else if (target.name === this.selected) this.openCall(target.calledFrom ?? locationOf(target));
    else this.select(target.name);
  }

  private clickEdge({ links }: DrawnEdge): void {
    const [only, second] = links;
    this.details.showLinks('Links', links);
    if (only && !second) this.openCall(locationOf(only));
  }

  private openCall(location: Location | undefined): void {
    if (location) this.host.postMessage({ kind: 'open', location });
  }

  /** Nothing fades around the centre, or for a target that is not in the picture. */
  private neighboursOf(name: string): string[] | undefined {
    if (name === this.centre || !this.shown.targets.some((target) => target.name === name)) return undefined;
    const links = [...this.links.of(name, 'needs'), ...this.links.of(name, 'users')];
    return [name, ...links.flatMap(({ from, to }) => [from, to])];
  }

  /** A search is of the whole project, and puts an exact name first. */
  private found(): GraphTarget[] | undefined {
    const text = this.search.value.trim().toLowerCase();
    const words = text.split(/\s+/);
    const isExact = ({ name }: GraphTarget): number => Number(name.toLowerCase() === text);
    if (text === '') return undefined;
    return this.graph.targets
      .filter(({ name, folder }) => words.every((word) => `${folder}/${name}`.toLowerCase().includes(word)))
      .sort((a, b) => isExact(b) - isExact(a));
  }

  private targetNamed(wanted: string | undefined): GraphTarget | undefined {
    return this.graph.targets.find(({ name }) => name === wanted);
  }
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
