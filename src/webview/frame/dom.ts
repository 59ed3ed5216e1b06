const SVG = 'http://www.w3.org/2000/svg';

/** Strokes on a grid of 16 by 16. */
const icons = {
  browse: 'M1.5 3.5h5l1.5 1.5h6.5v8.5h-13z',
  list: 'M2 4.5h1.5M5.5 4.5H14M2 8.5h1.5M5.5 8.5H14M2 12.5h1.5M5.5 12.5H14',
  revert: 'M2.5 2v4.5H7M2.8 6.3A5.2 5.2 0 1 1 4 12',
  remove: 'M3.5 3.5l9 9M12.5 3.5l-9 9',
  up: 'M8 14V2.5M3.5 7L8 2.5L12.5 7',
  down: 'M8 2v11.5M3.5 9L8 13.5L12.5 9',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M1.5 3v10M14.5 3v10M4 8h8M6 5.5L3.5 8L6 10.5M10 5.5L12.5 8L10 10.5',
};

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export function button(label: string, onclick: () => void, className = ''): HTMLButtonElement {
  return element('button', { type: 'button', className, onclick }, label);
}

export function iconButton(icon: keyof typeof icons, label: string, onclick: () => void): HTMLButtonElement {
  const picture = document.createElementNS(SVG, 'svg');
  picture.ariaHidden = 'true';
  picture.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', icons[icon]);
  const properties = { type: 'button', className: 'icon', title: label, ariaLabel: label, onclick } as const;
  return element('button', properties, picture);
}

export function textField(properties: Partial<HTMLInputElement> = {}): HTMLInputElement {
  return element('input', { type: 'text', spellcheck: false, autocomplete: 'off', ...properties });
}

/** Leaves equal text alone, so that a selection in it stays and a screen reader does not repeat it. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** VS Code hands the focus to the page but to nothing in it, also when it comes back from the command palette. */
export function keepFocus(focusDefault: () => void): void {
  let last: EventTarget | null = null;
  const restore = (): void => {
    if (document.activeElement !== document.body) return;
    if (last instanceof HTMLElement && last.isConnected) last.focus({ preventScroll: true });
    else focusDefault();
  };
  document.addEventListener('focusin', ({ target }) => (last = target));
  window.addEventListener('focus', restore);
  if (document.hasFocus()) restore();
}
