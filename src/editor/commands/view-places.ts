import type { MenuPlace } from './definition';

export const viewIds = {
  projectStatus: 'cmake.projectStatus',
  outline: 'cmake.outline',
  bookmarks: 'cmake.bookmarks',
  pinnedCommands: 'cmake.pinnedCommands',
};

const also = (condition?: string): string => (condition ? ` && ${condition}` : '');

function onItem(group: string, trait: string, condition?: string): MenuPlace {
  return {
    menu: 'view/item/context',
    group,
    when: `view =~ /^cmake\\./ && viewItem =~ /\\b${trait}\\b/${also(condition)}`,
  };
}

/** A button on each item of our views that has the trait. */
export const inline = (trait: string, condition?: string): MenuPlace => onItem('inline', trait, condition);
export const inMenu = (trait: string, condition?: string): MenuPlace => onItem('cmake', trait, condition);

export function inTitle(view: keyof typeof viewIds, condition?: string): MenuPlace {
  return { menu: 'view/title', group: 'navigation', when: `view == ${viewIds[view]}${also(condition)}` };
}

export const inTitleMenu = (view: keyof typeof viewIds): MenuPlace => ({ ...inTitle(view), group: 'cmake' });
