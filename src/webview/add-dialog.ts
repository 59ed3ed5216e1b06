import { showDialog } from './dialog';
import { element, textField } from './dom';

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
