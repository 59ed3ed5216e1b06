import { type CacheEntry, type DraftRow, isOn } from '../core/cache-editor/draft';
import { element, setText, textField } from './dom';

export type ControlKind = 'checkBox' | 'dropDown' | 'text';

export interface ValueControl {
  readonly kind: ControlKind;
  readonly element: HTMLElement;
  /** The part of it that takes the focus. */
  readonly field: HTMLInputElement | HTMLSelectElement;
  show(row: DraftRow): void;
}

export function controlKindOf({ type, choices }: CacheEntry): ControlKind {
  if (choices.length > 0) return 'dropDown';
  return type === 'BOOL' ? 'checkBox' : 'text';
}

export function createControl(kind: ControlKind, onInput: (value: string | boolean) => void): ValueControl {
  return { checkBox, dropDown, text }[kind](onInput);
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

function text(onInput: (value: string) => void): ValueControl {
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
