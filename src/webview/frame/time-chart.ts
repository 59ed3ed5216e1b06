import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { paint, ROW_HEIGHT } from './bar-painter';
import { type Bar, BarRows, type Tone } from './bars';
import { element, iconButton, setText } from './dom';
import type { PageHost } from './page';
import { TimeAxis } from './time-axis';

const KEYS = 'Arrows select, Enter opens, Space, +, − and 0 zoom.';
const POINTER = 'Scroll to zoom, drag to move, click to open.';
const SHORTEST_VIEW_SECONDS = 1e-4;
/** In pixels, as is the next. */
const ROW_LABEL_WIDTH = 92;
const POINTER_REACH = 2;

export interface ChartContent<Item> {
  /** What a screen reader says of the whole chart. */
  readonly summary: string;
  readonly seconds: number;
  readonly bars: readonly Bar<Item>[];
  readonly rowLabels?: readonly string[];
  readonly legend: readonly (readonly [Tone, string])[];
  /** The lines of a bar's tooltip, which a screen reader says too. */
  readonly describe: (bar: Bar<Item>) => readonly string[];
}

/** Rows of bars along an axis of time: a timeline or a flame chart. Only what is in view is drawn. */
export class TimeChart<Item> {
  readonly element: HTMLElement;
  private readonly axis = new TimeAxis();
  private readonly canvas = element('canvas');
  /** As high as all rows, while the canvas is as high as the view and sticks to it. */
  private readonly sheet = element('div', {}, this.canvas);
  private readonly view = element('div', { className: 'view', role: 'application', tabIndex: 0 }, this.sheet);
  private readonly tooltip = element('div', { className: 'tooltip', hidden: true, ariaHidden: 'true' });
  private readonly speech = element('div', { className: 'unseen', ariaLive: 'polite' });
  private readonly legend = element('div', { className: 'legend' });
  private readonly whole = scaleLinear();
  private readonly zoom = zoom<HTMLCanvasElement, unknown>();
  private content: ChartContent<Item> | undefined;
  private bars = new BarRows<Item>([]);
  private selected: Bar<Item> | undefined;
  private standsOut: (item: Item) => boolean = () => true;
  private frame = 0;

  constructor(private readonly host: Pick<PageHost, 'postMessage'>) {
    const { canvas, view } = this;
    const caption = element(
      'figcaption',
      {},
      this.legend,
      element('span', { className: 'hint pointer', ariaHidden: 'true' }, POINTER),
      element('span', { className: 'hint keys', id: 'chart-keys' }, KEYS),
      iconButton('minus', 'Zoom Out', () => this.zoomBy(0.5)),
      iconButton('plus', 'Zoom In', () => this.zoomBy(2)),
      iconButton('fit', 'Show All', () => this.zoomBy(0)),
    );
    const parts = [this.axis.element, view, caption, this.tooltip, this.speech];
    this.element = element('figure', { className: 'chart' }, ...parts);
    view.setAttribute('aria-describedby', 'chart-keys');

    this.zoom.clickDistance(3).on('zoom', ({ sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      if (sourceEvent instanceof MouseEvent && sourceEvent.type === 'mousemove')
        view.scrollTop -= sourceEvent.movementY;
      this.tooltip.hidden = true;
      this.redraw();
    });
    canvas.addEventListener('wheel', (event) => this.scroll(event), { passive: false });
    select(canvas).call(this.zoom).on('dblclick.zoom', null);
    canvas.onmousemove = (event) => this.hover(event);
    canvas.onclick = (event) => this.click(event);
    canvas.onmouseleave = view.onblur = () => (this.tooltip.hidden = true);
    view.onkeydown = (event) => this.press(event);
    view.onscroll = () => this.redraw();
    new ResizeObserver(() => this.fit()).observe(view);
    // That is where VS Code puts the colours of a new theme.
    new MutationObserver(() => this.redraw()).observe(document.documentElement, { attributes: true });
  }

  private get x(): ScaleLinear<number, number> {
    return zoomTransform(this.canvas).rescaleX(this.whole);
  }

  /** Content of the same duration is more of the same, so the zoom stays. */
  show(content: ChartContent<Item>): void {
    if (content.seconds !== this.content?.seconds) this.zoom.transform(select(this.canvas), zoomIdentity);
    [this.content, this.bars, this.selected] = [content, new BarRows(content.bars), undefined];
    this.view.ariaLabel = content.summary;
    this.sheet.style.height = `${this.bars.rows.length * ROW_HEIGHT}px`;
    const used = content.legend.filter(([tone]) => content.bars.some((bar) => bar.tone === tone));
    this.legend.replaceChildren(...used.map(([tone, name]) => element('span', { className: tone }, name)));
    this.whole.domain([0, Math.max(content.seconds, SHORTEST_VIEW_SECONDS)]);
    this.zoom.scaleExtent([1, Math.max(1, content.seconds / SHORTEST_VIEW_SECONDS)]);
    this.fit();
  }

  /** Fades the other bars. */
  highlight(standsOut: (item: Item) => boolean = () => true): void {
    this.standsOut = standsOut;
    this.redraw();
  }

  focus(): void {
    this.view.focus();
  }

  /** Keeps the same stretch of time in view. */
  private fit(): void {
    const { clientWidth: right, clientHeight } = this.view;
    const left = this.content?.rowLabels ? ROW_LABEL_WIDTH : 0;
    if (right <= left) return;
    const [start = 0, end = 0] = this.x.domain();
    const extent: [[number, number], [number, number]] = [
      [left, 0],
      [right, 0],
    ];
    this.canvas.style.height = `${clientHeight}px`;
    this.whole.range([left, right]);
    this.zoom.extent(extent).translateExtent(extent);
    this.zoomTo(start, end - start);
  }

  private zoomTo(start: number, seconds: number): void {
    const [, all = 0] = this.whole.domain();
    this.zoom.scaleTo(select(this.canvas), all / seconds);
    this.centreOn(start + seconds / 2);
  }

  private zoomBy(factor: number): void {
    this.zoom.scaleBy(select(this.canvas), factor);
    if (this.selected) this.reveal(this.selected);
  }

  private centreOn(time: number): void {
    this.zoom.translateTo(select(this.canvas), this.whole(time), 0);
  }

  /** A plain wheel is left to zoom. With Shift it goes through the rows, and sideways through time. */
  private scroll(event: WheelEvent): void {
    const { shiftKey, deltaX, deltaY } = event;
    if (shiftKey) this.view.scrollTop += deltaY || deltaX;
    else if (Math.abs(deltaX) <= Math.abs(deltaY)) return;
    else this.zoom.translateBy(select(this.canvas), -deltaX / zoomTransform(this.canvas).k, 0);
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  private barAt({ offsetX, offsetY }: MouseEvent): Bar<Item> | undefined {
    const { x } = this;
    if (offsetX < (x.range()[0] ?? 0)) return undefined;
    const time = x.invert(offsetX);
    const row = Math.floor((offsetY + this.view.scrollTop) / ROW_HEIGHT);
    return this.bars.near(row, time, time, x.invert(offsetX + POINTER_REACH) - time);
  }

  private hover(event: MouseEvent): void {
    const bar = this.barAt(event);
    this.canvas.style.cursor = bar?.location ? 'pointer' : '';
    if (bar) this.showTooltip(bar, event.offsetX);
    else this.tooltip.hidden = true;
  }

  private click(event: MouseEvent): void {
    this.selected = this.barAt(event);
    this.act(event.shiftKey ? ' ' : 'Enter');
    this.redraw();
  }

  private press(event: KeyboardEvent): void {
    const from = this.selected ?? this.bars.first;
    if (!from || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = this.bars.after(event.key, from);
    if (next) this.select(this.selected ? next : from);
    else if (!this.act(event.key)) return;
    event.preventDefault();
  }

  /** Returns whether the key means something. */
  private act(key: string): boolean {
    const bar = this.selected;
    const factor = { '+': 2, '=': 2, '-': 0.5, '0': 0 }[key];
    if (factor !== undefined) this.zoomBy(factor);
    else if (key === 'Escape') this.tooltip.hidden = true;
    else if (key === ' ' && bar) this.zoomTo(bar.start - bar.seconds / 20, bar.seconds * 1.1);
    else if (key === 'Enter' && bar?.location)
      this.host.postMessage({ kind: 'open', location: bar.location });
    else return false;
    return true;
  }

  private select(bar: Bar<Item>): void {
    this.selected = bar;
    this.reveal(bar);
    this.showTooltip(bar, Math.max(this.x(bar.start), this.x.range()[0] ?? 0));
    setText(this.speech, this.content?.describe(bar).join('. ') ?? '');
    this.redraw();
  }

  private reveal({ row, start, seconds }: Bar<Item>): void {
    const { view } = this;
    const [from = 0, to = 0] = this.x.domain();
    if (start + seconds <= from || start >= to) this.centreOn(start + Math.min(seconds, to - from) / 2);
    const top = row * ROW_HEIGHT;
    view.scrollTop = Math.min(top, Math.max(view.scrollTop, top + ROW_HEIGHT - view.clientHeight));
  }

  private showTooltip(bar: Bar<Item>, offset: number): void {
    const { tooltip, view } = this;
    tooltip.replaceChildren(...(this.content?.describe(bar) ?? []).map((line) => element('div', {}, line)));
    tooltip.hidden = false;
    const left = view.offsetLeft + Math.max(0, Math.min(offset, view.clientWidth - tooltip.offsetWidth));
    const top = view.offsetTop + (bar.row + 1) * ROW_HEIGHT - view.scrollTop + 4;
    tooltip.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const { x, selected, standsOut, view } = this;
      const ticks = this.axis.draw(x);
      const [{ rows }, rowLabels] = [this.bars, this.content?.rowLabels ?? []];
      paint(this.canvas, { rows, rowLabels, x, ticks, scrollTop: view.scrollTop, selected, standsOut });
    });
  }
}
