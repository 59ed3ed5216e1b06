import type { ViewNode } from './view-node';

export interface Filed {
  /** The folders that it lies in, outermost first. */
  readonly folders: readonly string[];
  readonly node: ViewNode;
}

/** Arranges nodes in folders, those first and then by name. Each level is sorted when it is opened. */
export function inFolders(entries: readonly Filed[], isExpanded = false): ViewNode[] {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const byLabel = (a: ViewNode, b: ViewNode): number => collator.compare(a.label, b.label);
  const contents = new Map<string, Filed[]>();
  const loose: ViewNode[] = [];
  for (const {
    folders: [first, ...rest],
    node,
  } of entries) {
    if (first === undefined) loose.push(node);
    else if (!contents.get(first)?.push({ folders: rest, node }))
      contents.set(first, [{ folders: rest, node }]);
  }
  const folders = [...contents].map(([label, inner]) => ({
    label,
    key: `${label}/`,
    icon: 'folder',
    isExpanded,
    children: () => inFolders(inner, isExpanded),
  }));
  return [...folders.sort(byLabel), ...loose.sort(byLabel)];
}

export function foldersOf(path: string): string[] {
  return path.split(/[/\\]/).filter((name) => name !== '');
}
