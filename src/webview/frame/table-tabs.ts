import { button, element, textField } from './dom';
import type { Table } from './table';

export type AnyTable = Pick<Table<unknown>, 'title' | 'element' | 'filter' | 'focusAt'>;

/** Several tables, of which one shows, and a field that filters it. */
export class TableTabs {
  readonly element: HTMLElement;
  private readonly tabs = element('div', { role: 'tablist', ariaLabel: 'Tables' });
  private readonly panel = element('div', { role: 'tabpanel' });
  private readonly search = textField({ role: 'searchbox', ariaLabel: 'Filter', placeholder: 'Filter' });
  private tables: readonly AnyTable[] = [];
  private current: AnyTable | undefined;

  constructor(onFilter: () => void) {
    const bar = element('div', { className: 'tab-bar' }, this.tabs, this.search);
    this.element = element('section', { className: 'tables' }, bar, this.panel);
    this.search.oninput = () => {
      this.current?.filter(this.words);
      onFilter();
    };
    this.search.onkeydown = (event) => {
      if (event.key !== 'ArrowDown') return;
      event.preventDefault();
      this.current?.focusAt(0);
    };
    this.tabs.onkeydown = ({ key }) => this.step(key);
    document.addEventListener('keydown', (event) => {
      if (event.key !== 'f' || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      this.search.focus();
      this.search.select();
    });
  }

  get words(): string[] {
    return this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
  }

  /** The tab that was open stays so, if there is still one of its title. */
  show(tables: readonly AnyTable[]): void {
    this.tables = tables;
    this.tabs.replaceChildren(
      ...tables.map((table) =>
        Object.assign(
          button(table.title, () => this.open(table)),
          { role: 'tab' },
        ),
      ),
    );
    this.open(tables.find(({ title }) => title === this.current?.title) ?? tables[0]);
  }

  private open(table: AnyTable | undefined): void {
    if (!table) return;
    this.current = table;
    for (const [index, tab] of this.tabs.querySelectorAll('button').entries()) {
      const isOpen = this.tables[index] === table;
      Object.assign(tab, { ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 });
    }
    this.panel.ariaLabel = table.title;
    this.panel.replaceChildren(table.element);
    table.filter(this.words);
  }

  private step(key: string): void {
    const index = this.tables.findIndex((table) => table === this.current);
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    this.open(this.tables.at(next % this.tables.length));
    this.tabs.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }
}
