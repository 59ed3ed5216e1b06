import type { Settings } from '../../core/settings/settings';
import type { ButtonOptions } from '../../core/settings/view-settings';
import type { Button, ButtonLook } from './buttons';

const COMPACT_LENGTH = 20;

export interface StyledLook extends ButtonLook {
  /** As much of the label as is shown. */
  readonly text: string;
  readonly colour?: string;
}

/** Applies the `cmake.options.*` settings. `undefined` hides the button. */
export function styleOf(
  button: Button,
  look: ButtonLook,
  settings: Settings,
  hasSucceeded: boolean | undefined,
): StyledLook | undefined {
  const options: ButtonOptions | undefined = settings.get('options.advanced')[button.id];
  const general = settings.get('options.statusBarVisibility');
  const own = options?.statusBarVisibility;
  const whenHidden = options?.inheritDefault ?? (own === 'inherit' ? 'visible' : 'hidden');
  const style = own === undefined || own === 'inherit' ? (general === 'hidden' ? whenHidden : general) : own;
  if (style === 'hidden' || (button.isOptional && !options)) return undefined;

  const length = { visible: Infinity, compact: options?.statusBarLength ?? COMPACT_LENGTH, icon: 0 }[style];
  const text =
    look.label.length > length && length > 0
      ? `${look.label.slice(0, length)}…`
      : look.label.slice(0, length);
  const isColoured = options?.color === true && hasSucceeded !== undefined;
  return {
    ...look,
    text,
    colour: isColoured ? `testing.icon${hasSucceeded ? 'Passed' : 'Failed'}` : undefined,
  };
}
