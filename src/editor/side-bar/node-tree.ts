import * as vscode from 'vscode';
import type { Disposable } from '../../core/system/events';
import type { ViewNode } from './view-node';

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

  getTreeItem({
    id,
    label,
    description,
    tooltip,
    icon,
    traits,
    subject,
    onClick,
    children,
    isExpanded,
  }: PlacedNode): vscode.TreeItem {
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
