import { button, element } from './dom';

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
export function showDialog({ title, content, acceptLabel, canAccept, onAccept }: DialogOptions): void {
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
