import { element } from './dom';

/** In pixels. The style sheet gets it as `--row-height`. */
const ROW_HEIGHT = 52;
const SPARE_ROWS = 8;

export interface RowView<Item> {
  readonly element: HTMLElement;
  update(item: Item): void;
  focus(): void;
}

/**
 * A list of which only the rows in view exist. A row keeps its element for as long as it is in view or has the
 * focus, so neither scrolling nor new items disturb typing. Items may come and go, but must keep their order.
 */
export class VirtualList<Item> {
  readonly element: HTMLElement;
  private readonly canvas: HTMLElement;
  private readonly views = new Map<string, RowView<Item>>();
  private items: readonly Item[] = [];
  private indexes = new Map<string, number>();
  /** That of the row that had the focus last, to which a dialog gives it back. */
  private currentKey: string | undefined;

  constructor(
    label: string,
    private readonly keyOf: (item: Item) => string,
    private readonly createView: (item: Item) => RowView<Item>,
  ) {
    this.canvas = element('div', { role: 'list', ariaLabel: label });
    this.canvas.style.setProperty('--row-height', `${ROW_HEIGHT}px`);
    this.element = element('main', { onscroll: () => this.render() }, this.canvas);
    this.element.addEventListener('keydown', (event) => this.moveFocus(event));
    new ResizeObserver(() => this.render()).observe(this.element);
  }

  get current(): Item | undefined {
    return this.items[this.indexOf(this.currentKey)];
  }

  show(items: readonly Item[]): void {
    const hadFocus = this.canvas.contains(document.activeElement);
    const currentIndex = this.indexOf(this.currentKey);
    const { scrollTop } = this.element;
    const topIndex = Math.floor(scrollTop / ROW_HEIGHT);
    const topItem = this.items[topIndex];

    this.items = items;
    this.indexes = new Map(items.map((item, index) => [this.keyOf(item), index]));
    this.canvas.style.height = `${items.length * ROW_HEIGHT}px`;
    // What is in view stays there when rows come or go above it.
    const movedTo = this.indexOf(topItem && this.keyOf(topItem));
    if (scrollTop > 0 && movedTo >= 0) this.element.scrollTop = scrollTop + (movedTo - topIndex) * ROW_HEIGHT;
    this.render({ isDataNew: true });
    if (hadFocus && !this.current) this.focusAt(currentIndex);
  }

  focus(key: string): void {
    this.focusAt(this.indexOf(key));
  }

  focusAt(index: number): void {
    const item = this.items[Math.max(0, Math.min(index, this.items.length - 1))];
    if (item === undefined) return;
    this.currentKey = this.keyOf(item);
    this.render();
    const view = this.views.get(this.currentKey);
    view?.element.scrollIntoView({ block: 'nearest' });
    view?.focus();
  }

  private indexOf(key: string | undefined): number {
    return key === undefined ? -1 : (this.indexes.get(key) ?? -1);
  }

  private moveFocus(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT));
    const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page }[event.key];
    if (!distance || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    // Otherwise, passing through a drop-down would change its value.
    event.preventDefault();
    this.focusAt(this.indexOf(this.currentKey) + distance);
  }

  /** Those in view, and the current row with its neighbours, so that Tab finds them wherever the list is scrolled. */
  private wantedIndexes(): number[] {
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT) - SPARE_ROWS;
    const length = Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const current = this.indexOf(this.currentKey);
    const inView = Array.from({ length }, (_, offset) => first + offset);
    return [...new Set([...inView, current - 1, current, current + 1])].sort((a, b) => a - b);
  }

  private render({ isDataNew = false } = {}): void {
    const wanted = this.wantedIndexes();
    for (const [key, view] of this.views) {
      if (this.indexes.has(key) && wanted.includes(this.indexOf(key))) continue;
      this.views.delete(key);
      view.element.remove();
    }
    let next = this.canvas.firstElementChild;
    for (const index of wanted) {
      const item = this.items[index];
      if (item === undefined) continue;
      const kept = this.views.get(this.keyOf(item));
      const view = kept ?? this.insertView(item, next);
      next = view.element.nextElementSibling;
      if (kept && !isDataNew) continue;
      view.update(item);
      view.element.style.top = `${index * ROW_HEIGHT}px`;
      view.element.ariaPosInSet = String(index + 1);
      view.element.ariaSetSize = String(this.items.length);
    }
  }

  private insertView(item: Item, before: Element | null): RowView<Item> {
    const key = this.keyOf(item);
    const view = this.createView(item);
    view.element.role = 'listitem';
    // So that a click anywhere in the row makes it the current one.
    view.element.tabIndex = -1;
    view.element.addEventListener('focusin', () => (this.currentKey = key));
    this.views.set(key, view);
    this.canvas.insertBefore(view.element, before);
    return view;
  }
}
