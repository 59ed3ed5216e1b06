import type * as vscode from 'vscode';
import { isObject } from '../../core/documents/validation';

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

export function subjectOf(argument: unknown): Subject {
  return isObject(argument) && isObject(argument.subject) ? argument.subject : {};
}
