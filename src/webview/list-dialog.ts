import { type CacheEntry, splitList } from '../core/cache-editor/draft';
import { showDialog } from './dialog';
import { button, element, iconButton, textField } from './dom';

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
