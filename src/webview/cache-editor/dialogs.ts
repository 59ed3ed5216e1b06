import { type CacheEntry, splitList } from '../../core/cache-editor/draft';
import { button, element, iconButton, textField } from '../frame/dom';

const TYPES = ['STRING', 'BOOL', 'PATH', 'FILEPATH'];

/** Asks for the name and type of a new entry. Its value is then edited in its row, like any other. */
export function showAddDialog(
  objectionTo: (name: string) => string | undefined,
  onAdd: (name: string, type: string) => void,
): void {
  const objection = element('p', { className: 'error', role: 'alert' });
  const name = textField({ oninput: () => showObjection(undefined) });
  const type = element('select', { ariaLabel: 'Type' }, ...TYPES.map((label) => new Option(label)));
  const showObjection = (text: string | undefined): void => {
    objection.textContent = text ?? '';
    name.ariaInvalid = String(text !== undefined);
  };
  showDialog({
    title: 'Add Entry',
    content: [element('label', {}, 'Name', name), objection, element('label', {}, 'Type', type)],
    acceptLabel: 'Add',
    canAccept() {
      const text = objectionTo(name.value.trim());
      showObjection(text);
      name.focus();
      return text === undefined;
    },
    onAccept: () => onAdd(name.value.trim(), type.value),
  });
}

/** Edits a `;` list item by item. */
export function showListDialog({ name, text }: CacheEntry, onAccept: (text: string) => void): void {
  const items = text === '' ? [''] : splitList(text);
  const list = element('ol');
  const addButton = button('Add Item', () => {
    items.push('');
    render(items.length - 1, 'input');
  });

  function rowOf(item: string, index: number): HTMLElement {
    const label = `item ${index + 1}`;
    const field = textField({
      value: item,
      ariaLabel: `Item ${index + 1}`,
      oninput: () => (items[index] = field.value),
    });
    const moveButton = (direction: 'up' | 'down', to: number): HTMLElement => {
      const move = iconButton(direction, `Move ${label} ${direction}`, () => {
        items.splice(to, 0, ...items.splice(index, 1));
        render(to, `.${direction}:enabled`);
      });
      move.classList.add(direction);
      move.disabled = items[to] === undefined;
      return move;
    };
    const remove = iconButton('remove', `Remove ${label}`, () => {
      items.splice(index, 1);
      render(Math.min(index, items.length - 1), 'input');
    });
    return element('li', {}, field, moveButton('up', index - 1), moveButton('down', index + 1), remove);
  }

  /** The focus goes to the part of an item that `selector` names, or as near to it as possible. */
  function render(focusIndex: number, selector: string): void {
    list.replaceChildren(...items.map(rowOf));
    const row = list.children[focusIndex];
    (row?.querySelector<HTMLElement>(selector) ?? row?.querySelector('input') ?? addButton).focus();
  }

  list.append(...items.map(rowOf));
  showDialog({
    title: name,
    content: [list, addButton],
    acceptLabel: 'OK',
    onAccept: () => onAccept(items.join(';')),
  });
}

interface DialogOptions {
  readonly title: string;
  readonly content: readonly Node[];
  readonly acceptLabel: string;
  /** Returns whether the dialog may close. */
  readonly canAccept?: () => boolean;
  /** Called once the dialog has closed, so it may move the focus. */
  readonly onAccept: () => void;
}

/** A modal dialog. Enter accepts it, Escape cancels it, and the browser gives the focus back. */
function showDialog({ title, content, acceptLabel, canAccept, onAccept }: DialogOptions): void {
  const buttons = element(
    'div',
    { className: 'buttons' },
    element('button', { className: 'primary' }, acceptLabel),
    button('Cancel', () => dialog.close()),
  );
  const form = element('form', {}, element('h2', {}, title), ...content, buttons);
  const dialog = element('dialog', { ariaLabel: title, onclose: () => dialog.remove() }, form);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (canAccept?.() === false) return;
    dialog.close();
    onAccept();
  });
  document.body.append(dialog);
  dialog.showModal();
}
