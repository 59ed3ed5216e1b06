import * as vscode from 'vscode';
import { CancelledError } from '../core/system/errors';

export type PickItem<T> = vscode.QuickPickItem & { readonly value?: T };

interface PickOptions<T> {
  readonly placeholder: string;
  readonly title?: string;
  /** The value to start on. */
  readonly current?: T;
  /** Closes the picker. It also stays open when it loses the focus, as it does while a window starts. */
  readonly signal?: AbortSignal;
}

export function separator(label: string): PickItem<never> {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

/** Asks for one of the items. Dismissing the picker cancels the command that asked. */
export function pick<T>(
  items: readonly PickItem<T>[],
  { placeholder, title, current, signal }: PickOptions<T>,
): Promise<T> {
  const picker = vscode.window.createQuickPick<PickItem<T>>();
  Object.assign(picker, {
    items,
    placeholder,
    title,
    matchOnDescription: true,
    ignoreFocusOut: signal !== undefined,
  });
  const active = items.find((item) => item.value !== undefined && item.value === current);
  if (active) picker.activeItems = [active];

  return new Promise<T>((resolve, reject) => {
    const dismiss = (): void => reject(new CancelledError());
    picker.onDidAccept(() => {
      const value = picker.selectedItems[0]?.value;
      if (value !== undefined) resolve(value);
    });
    picker.onDidHide(dismiss);
    signal?.addEventListener('abort', dismiss);
    if (signal?.aborted) dismiss();
    else picker.show();
  }).finally(() => picker.dispose());
}

/** Asks for any number of the items. Those with `picked` are ticked at first. */
export async function pickMany<T>(items: readonly PickItem<T>[], placeHolder: string): Promise<T[]> {
  const chosen = await vscode.window.showQuickPick(items, {
    placeHolder,
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!chosen?.length) throw new CancelledError();
  return chosen.flatMap(({ value }) => (value === undefined ? [] : [value]));
}
