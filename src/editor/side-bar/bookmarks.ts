import path from 'node:path';
import type * as vscode from 'vscode';
import { isObject } from '../../core/documents/validation';
import type { Subject, ViewNode } from './node-tree';
import { fileNode, type Model, targetNode } from './outline-nodes';

export const BOOKMARKS_KEY = 'bookmarks';
const VERSION = 1;

/** The targets and files that the user keeps at hand, remembered with the workspace. */
export class Bookmarks {
  constructor(private readonly state: vscode.Memento) {}

  /** A bookmark whose target is not in the current model stays, since another variant may have it. */
  nodes(models: readonly Model[]): ViewNode[] {
    return this.items.map((subject) => {
      const model = models.find(({ project }) => project.sourceDirectory === subject.sourceDirectory);
      const node = (model && nodeFor(subject, model)) ?? {
        label: subject.target ?? path.basename(subject.file ?? ''),
        description: 'not in this configuration',
        icon: 'circle-slash',
        subject,
      };
      return { ...node, traits: [...(node.traits ?? []), 'bookmark'] };
    });
  }

  has(subject: Subject): boolean {
    return this.items.some((item) => isSame(item, subject));
  }

  set(subject: Subject, isMarked: boolean): Thenable<void> {
    const others = this.items.filter((item) => !isSame(item, subject));
    return this.store(isMarked && (subject.target ?? subject.file) ? [...others, subject] : others);
  }

  clear(): Thenable<void> {
    return this.store([]);
  }

  private get stored(): Readonly<Record<string, unknown>> {
    const stored = this.state.get(BOOKMARKS_KEY);
    return isObject(stored) ? stored : {};
  }

  private get items(): Subject[] {
    return [this.stored.items].flat().filter(isObject);
  }

  private store(items: readonly Subject[]): Thenable<void> {
    return this.state.update(BOOKMARKS_KEY, { version: VERSION, ...this.stored, items });
  }
}

function nodeFor({ target: name, file }: Subject, model: Model): ViewNode | undefined {
  const { project, snapshot } = model;
  if (file === undefined) {
    const target = snapshot.targets.find((candidate) => candidate.name === name);
    return target && targetNode(model, target);
  }
  return {
    ...fileNode(project, file, /\.(c|cc|cpp|cxx|cu|m|mm)$/i.test(file)),
    description: path.relative(project.sourceDirectory, path.dirname(file)),
  };
}

function isSame(a: Subject, b: Subject): boolean {
  return a.sourceDirectory === b.sourceDirectory && a.target === b.target && a.file === b.file;
}
