import type { Action, DraftRow } from '../../core/cache-editor/draft';
import { button, element, textField } from '../frame/dom';

interface ToolbarActions {
  filter(): void;
  enterList(): void;
  add(): void;
  revertAll(): void;
  run(action: Action): void;
}

/** The search field, the filters, and the buttons that act on the whole cache. */
export class Toolbar {
  readonly element: HTMLElement;
  private readonly search = textField({ role: 'searchbox', ariaLabel: 'Search', placeholder: 'Search' });
  private readonly advanced = element('input', { type: 'checkbox' });
  private readonly revertButton: HTMLElement;
  private readonly runButtons: readonly HTMLElement[];

  constructor(actions: ToolbarActions) {
    this.revertButton = button('Revert All', () => actions.revertAll());
    this.runButtons = [
      button('Configure', () => actions.run('configure'), 'primary'),
      button('Build', () => actions.run('build')),
    ];
    this.element = element(
      'header',
      { oninput: () => actions.filter() },
      this.search,
      element('label', { className: 'check' }, this.advanced, 'Advanced'),
      button('Add Entry', () => actions.add()),
      this.revertButton,
      ...this.runButtons,
    );
    this.search.addEventListener('keydown', (event) => {
      if (event.key !== 'ArrowDown' || event.isComposing) return;
      event.preventDefault();
      actions.enterList();
    });
  }

  /** The rows in which every word of the search occurs. An unsaved edit is never hidden for being advanced. */
  filter<Row extends DraftRow>(rows: readonly Row[]): { shown: Row[]; hiddenCount: number } {
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = rows.filter(({ entry, cachedText = '' }) => {
      // The cached value, because a row must not vanish while its value is being typed.
      const text = words.length > 0 ? `${entry.name}\n${cachedText}\n${entry.help}`.toLowerCase() : '';
      return words.every((word) => text.includes(word));
    });
    const shown = found.filter(({ entry, change }) => this.advanced.checked || !entry.isAdvanced || change);
    return { shown, hiddenCount: found.length - shown.length };
  }

  /** Not `disabled`, which would take the focus from the button that was just pressed. */
  update({ hasEdits, isRunning }: { hasEdits: boolean; isRunning: boolean }): void {
    this.revertButton.ariaDisabled = String(!hasEdits);
    for (const runButton of this.runButtons) runButton.ariaDisabled = String(isRunning);
  }

  focusSearch(): void {
    this.search.focus();
    this.search.select();
  }

  clearSearch(): void {
    this.search.value = '';
  }
}
