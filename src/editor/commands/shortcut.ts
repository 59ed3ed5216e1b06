import { type CommandDefinition, contextKeys, type MenuPlace } from './definition';

/** What a shortcut takes from the item that it was used on, and passes to its command. */
export type Passed = 'nothing' | 'project' | 'target' | 'file' | 'test';

export interface Shortcut<To> extends CommandDefinition {
  readonly to: To;
  readonly passes: Passed;
}

export const busy = contextKeys.isBusy;
export const idle = `!${busy}`;

export function shortcut<const To extends string>(
  title: string,
  to: To,
  passes: Passed,
  icon: string | undefined,
  ...menus: MenuPlace[]
): Shortcut<To> {
  return { title, to, passes, icon, menus, when: 'false', description: `\`${to}\`` };
}
