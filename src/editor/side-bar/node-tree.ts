import * as vscode from 'vscode';
import { isObject } from '../../core/documents/validation';
import type { Disposable } from '../../core/system/events';

/** What an item stands for. Commands on the item act on this. */
export interface Subject {
  readonly sourceDirectory?: string;
  readonly target?: string;
  readonly file?: string;
  readonly test?: string;
  readonly command?: string;
}

/** An item of one of our views. Its children are worked out when it is expanded. */
export interface ViewNode {
  readonly label: string;
  /** Tells it from its siblings, where the label may not. */
  readonly key?: string;
  readonly description?: string;
  readonly tooltip?: string;
  /** A codicon. Without one, an item for a file gets that file's icon. */
  readonly icon?: string;
  /** The words that menus look for. */
  readonly traits?: readonly string[];
  readonly subject?: Subject;
  readonly onClick?: vscode.Command;
  readonly children?: () => readonly ViewNode[] | Promise<readonly ViewNode[]>;
  readonly isExpanded?: boolean;
}

interface PlacedNode extends ViewNode {
  /** The keys from the root down. By it, VS Code keeps what is expanded and selected across refreshes. */
  readonly id: string;
}

/** A tree view of nodes. VS Code asks for nothing while the view is hidden. */
export class NodeTree implements vscode.TreeDataProvider<PlacedNode>, Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<PlacedNode>;

  constructor(
    viewId: string,
    private readonly roots: NonNullable<ViewNode['children']>,
    { showCollapseAll = false } = {},
  ) {
    this.view = vscode.window.createTreeView(viewId, { treeDataProvider: this, showCollapseAll });
  }

  refresh(): void {
    this.changed.fire();
  }

  async getChildren(parent?: PlacedNode): Promise<PlacedNode[]> {
    const nodes = await (parent ? parent.children?.() : this.roots());
    const counts = new Map<string, number>();
    return (nodes ?? []).map((node) => {
      const key = node.key ?? node.label;
      const count = counts.get(key) ?? 0;
      counts.set(key, count + 1);
      return { ...node, id: `${parent?.id ?? ''}\n${key}\n${count}` };
    });
  }

  getTreeItem(node: PlacedNode): vscode.TreeItem {
    const { id, label, description, tooltip, icon, traits, subject, onClick, children, isExpanded } = node;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    return Object.assign(new vscode.TreeItem(label), {
      id,
      description,
      tooltip,
      iconPath: icon === undefined ? undefined : new vscode.ThemeIcon(icon),
      resourceUri: subject?.file === undefined ? undefined : vscode.Uri.file(subject.file),
      contextValue: traits?.join(' '),
      command: onClick,
      collapsibleState: children ? (isExpanded ? Expanded : Collapsed) : None,
    });
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}

export function subjectOf(argument: unknown): Subject {
  return isObject(argument) && isObject(argument.subject) ? argument.subject : {};
}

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
  for (const { folders: way, node } of entries) {
    const [first, ...rest] = way;
    if (first === undefined) loose.push(node);
    else if (contents.has(first)) contents.get(first)?.push({ folders: rest, node });
    else contents.set(first, [{ folders: rest, node }]);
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
