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
