import { type CacheEntry, type DraftRow, isOn } from '../../core/cache-editor/draft';
import { element, iconButton, setText, textField } from '../frame/dom';
import type { RowView } from '../frame/virtual-list';

export interface Row extends DraftRow {
  /** Who sets the entry again at every configure. */
  readonly setter?: string;
}

export interface RowActions {
  set(name: string, value: string | boolean): void;
  browse(entry: CacheEntry): void;
  editList(entry: CacheEntry): void;
  revert(name: string): void;
  remove(name: string): void;
}

/** One entry: its name, marks and help, the control for its value, and its buttons. */
export class EntryRow implements RowView<Row> {
  readonly element: HTMLElement;
  private entry: CacheEntry;
  private control: ValueControl;
  private readonly changeMark = element('span', { className: 'mark change' });
  private readonly setterMark = element('span', { className: 'mark setter' });
  private readonly help = element('div', { className: 'help' });
  private readonly buttons: Record<'browse' | 'list' | 'revert' | 'remove', HTMLButtonElement>;

  constructor(
    { entry }: Row,
    private readonly actions: RowActions,
  ) {
    const { name } = entry;
    this.entry = entry;
    this.control = this.createControl();
    this.buttons = {
      browse: iconButton('browse', `Browse for ${name}`, () => actions.browse(this.entry)),
      list: iconButton('list', `Edit ${name} as a list`, () => actions.editList(this.entry)),
      revert: iconButton('revert', `Revert ${name}`, () => actions.revert(name)),
      remove: iconButton('remove', `Remove ${name}`, () => actions.remove(name)),
    };
    const { browse, list, revert, remove } = this.buttons;
    const heading = element('span', { className: 'name', title: name }, name);
    this.element = element(
      'div',
      { className: 'row' },
      element('div', { className: 'heading' }, heading, this.changeMark, this.setterMark),
      element('div', { className: 'value' }, this.control.element, browse, list),
      element('div', { className: 'actions' }, revert, remove),
      this.help,
    );
  }

  update(row: Row): void {
    const { entry, change, setter } = row;
    const focused = this.element.contains(document.activeElement) ? document.activeElement : null;
    this.entry = entry;
    if (controlKindOf(entry) !== this.control.kind) {
      const outdated = this.control;
      this.control = this.createControl();
      outdated.element.replaceWith(this.control.element);
    }
    this.control.show(row);
    this.control.field.disabled = change === 'removed';
    this.control.field.ariaLabel = entry.name;
    this.control.field.ariaDescription = describeRow(row);

    this.element.dataset.change = change ?? 'none';
    setText(this.changeMark, change ?? '');
    setText(this.setterMark, setter === undefined ? '' : `set by ${setter}`);
    this.setterMark.title = describeSetter(setter);
    setText(this.help, entry.help);
    this.help.title = entry.help;

    const isText = this.control.kind === 'text' && change !== 'removed';
    this.buttons.browse.hidden = !isText || !['PATH', 'FILEPATH'].includes(entry.type);
    this.buttons.list.hidden = !isText;
    this.buttons.revert.hidden = change === undefined || change === 'added';
    this.buttons.remove.hidden = change === 'removed';
    if (focused && (!focused.isConnected || focused.matches('[hidden], :disabled'))) this.focus();
  }

  focus(): void {
    (this.control.field.disabled ? this.buttons.revert : this.control.field).focus();
  }

  private createControl(): ValueControl {
    const create = { checkBox, dropDown, text: textBox }[controlKindOf(this.entry)];
    return create((value: string | boolean) => this.actions.set(this.entry.name, value));
  }
}

/** All that is known about an entry besides its name and value, a line for each thing. */
export function describeRow({ entry, cachedText = '', change, setter }: Row): string {
  const changes = {
    changed: `Changed from "${cachedText}".`,
    added: 'To be added.',
    removed: 'To be removed. If the project defines it, it comes back with its default.',
  };
  return [entry.help, change && changes[change], describeSetter(setter)].filter(Boolean).join('\n');
}

function describeSetter(setter: string | undefined): string {
  return setter === undefined ? '' : `Every configure sets it from ${setter}, so an edit here does not last.`;
}

type ControlKind = 'checkBox' | 'dropDown' | 'text';

interface ValueControl {
  readonly kind: ControlKind;
  readonly element: HTMLElement;
  /** The part of it that takes the focus. */
  readonly field: HTMLInputElement | HTMLSelectElement;
  show(row: DraftRow): void;
}

function controlKindOf({ type, choices }: CacheEntry): ControlKind {
  if (choices.length > 0) return 'dropDown';
  return type === 'BOOL' ? 'checkBox' : 'text';
}

function checkBox(onInput: (value: boolean) => void): ValueControl {
  const field = element('input', { type: 'checkbox', onchange: () => onInput(field.checked) });
  const spelling = element('span');
  return {
    kind: 'checkBox',
    element: element('label', { className: 'check' }, field, spelling),
    field,
    show({ entry }) {
      field.checked = isOn(entry.text);
      setText(spelling, entry.text);
    },
  };
}

function dropDown(onInput: (value: string) => void): ValueControl {
  const field = element('select', { onchange: () => onInput(field.value) });
  return {
    kind: 'dropDown',
    element: field,
    field,
    show({ entry, cachedText = entry.text }) {
      // A value that is not among the choices stays on offer.
      const values = [...new Set([...entry.choices, cachedText, entry.text])];
      const isShown =
        values.length === field.length && values.every((value, index) => value === field.item(index)?.value);
      if (!isShown) field.replaceChildren(...values.map((value) => new Option(value || '(empty)', value)));
      field.value = entry.text;
    },
  };
}

function textBox(onInput: (value: string) => void): ValueControl {
  const field = textField({ oninput: () => onInput(field.value) });
  return {
    kind: 'text',
    element: field,
    field,
    show({ entry }) {
      // Assigning would move the caret.
      if (field.value !== entry.text) field.value = entry.text;
    },
  };
}
