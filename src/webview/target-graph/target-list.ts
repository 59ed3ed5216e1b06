import { describeType, type GraphTarget } from '../../core/graph/target-graph';
import { element } from '../frame/dom';
import { kindOf } from './canvas';

/** The search reaches the others. */
const MAX_ROWS = 300;

interface ListActions {
  select(name: string): void;
  showAround(name: string): void;
}

/** The targets by name. Arrow keys select one, and Enter shows the graph around it. */
export class TargetList {
  readonly element = element('div', {
    className: 'targets',
    id: 'targets',
    role: 'listbox',
    ariaLabel: 'Targets',
    tabIndex: 0,
    onkeydown: (event) => this.press(event),
  });
  private rows = new Map<string, HTMLElement>();
  private selected: string | undefined;

  /** The keys work in the search field too. */
  constructor(
    private readonly search: HTMLElement,
    private readonly actions: ListActions,
  ) {
    search.setAttribute('aria-controls', this.element.id);
    search.addEventListener('keydown', (event) => this.press(event));
  }

  show(targets: readonly GraphTarget[]): void {
    this.rows = new Map(
      targets.slice(0, MAX_ROWS).map((target, index) => [target.name, this.rowOf(target, index)]),
    );
    const more = targets.length - MAX_ROWS;
    const note = more > 0 ? `${more} more. Search to find them.` : targets.length === 0 && 'No targets.';
    this.element.replaceChildren(
      ...this.rows.values(),
      ...(note ? [element('p', { role: 'none' }, note)] : []),
    );
  }

  mark(selected: string | undefined): void {
    this.selected = selected;
    for (const [name, row] of this.rows) row.ariaSelected = String(name === selected);
    const row = this.rows.get(selected ?? '');
    for (const owner of [this.element, this.search])
      owner.setAttribute('aria-activedescendant', row?.id ?? '');
    row?.scrollIntoView({ block: 'nearest' });
  }

  private press(event: KeyboardEvent): void {
    const names = [...this.rows.keys()];
    const at = names.indexOf(this.selected ?? '');
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Enter: 0 }[event.key];
    if (step === undefined || event.isComposing) return;
    const name = names[Math.max(0, Math.min(at + step, names.length - 1))];
    if (name === undefined) return;
    event.preventDefault();
    if (event.key === 'Enter') this.actions.showAround(name);
    else this.actions.select(name);
  }

  private rowOf(target: GraphTarget, index: number): HTMLElement {
    const { name, folder } = target;
    return element(
      'div',
      {
        id: `target-${index}`,
        role: 'option',
        ariaLabel: `${name}, ${describeType(target)}`,
        onclick: () => this.actions.select(name),
        ondblclick: () => this.actions.showAround(name),
      },
      element('span', { className: `swatch ${kindOf(target)}` }),
      element('span', {}, name),
      element('small', {}, folder),
    );
  }
}
