import * as vscode from 'vscode';
import { combine, type Disposable } from '../../core/system/events';
import { type KnownTests, splitNames } from '../../core/testing/known-tests';
import type { TestChoice } from '../../core/testing/test-builder';
import {
  listProperty,
  type SourceLine,
  targetOfPlaceholder,
  type TestCase,
} from '../../core/testing/test-case';
import type { Testable } from '../../core/testing/test-result';

/** The items of one project in the Test Explorer. Items that stay keep their identity, and so their results. */
export class TestTree implements Disposable {
  readonly root: vscode.TestItem;
  private items = new Map<string, vscode.TestItem>();
  /** For each test, the ids of its suites and its own. */
  private lineages = new Map<string, readonly string[]>();
  private readonly subscriptions: Disposable;

  constructor(
    private readonly controller: vscode.TestController,
    readonly known: KnownTests,
  ) {
    const { sourceDirectory, name, workspace } = known.project;
    const folder = vscode.Uri.file(workspace.folder.path);
    this.root = controller.createTestItem(sourceDirectory, name);
    this.subscriptions = combine(
      known.onDidChange(() => this.render()),
      known.cases.onDidChange(() => this.render()),
      known.onDidList(() => this.showError(undefined)),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('cmake', folder) && this.render(),
      ),
    );
    this.render();
  }

  itemOf(test: Testable): vscode.TestItem | undefined {
    return this.items.get(test.id);
  }

  /** `undefined` if the request is not about this project. A suite includes the tests that a build adds to it. */
  choiceOf({ include, exclude = [] }: vscode.TestRunRequest): TestChoice | undefined {
    const idsOf = (items: readonly vscode.TestItem[]): Set<string> =>
      new Set(items.filter((item) => rootOf(item) === this.root).map((item) => item.id));
    const included = idsOf(include ?? [this.root]);
    const excluded = idsOf(exclude);
    if (included.size === 0 || excluded.has(this.root.id)) return undefined;
    return (test) => {
      const ids = [this.root.id, ...(this.lineages.get(test.id) ?? [])];
      if (ids.some((id) => excluded.has(id))) return false;
      const isIncluded = ids.some((id) => included.has(id));
      const isChosen = ({ id }: Testable): boolean => (isIncluded || included.has(id)) && !excluded.has(id);
      const cases = this.known.cases.of(test);
      return isIncluded && cases.every(isChosen) ? true : cases.some(isChosen) && isChosen;
    };
  }

  /** A project is in view only while it has tests or an error. */
  showError(message: string | undefined): void {
    const { root, controller } = this;
    root.error = message && this.known.project.workspace.host.secrets.mask(message);
    if (this.items.size === 0 && message === undefined) controller.items.delete(root.id);
    else if (!controller.items.get(root.id)) controller.items.add(root);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.controller.items.delete(this.root.id);
  }

  private render(): void {
    const { tests, cases, project } = this.known;
    const names = splitNames(tests, project.workspace);
    const previous = this.items;
    this.items = new Map();
    this.lineages = new Map();
    for (const test of tests) {
      const parts = names.get(test.id) ?? [test.name];
      const suites = parts
        .slice(0, -1)
        .map((label, depth) => ({ label, id: JSON.stringify(parts.slice(0, depth + 1)) }));
      const parent = suites.reduce<vscode.TestItem>(
        (outer, { id, label }) => this.place(outer, id, label),
        this.root,
      );
      const location = cases.programOf(test)?.location ?? test.location;
      const item = this.place(parent, test.id, parts.at(-1) ?? test.name, location);
      item.tags = listProperty(test, 'LABELS').map((label) => new vscode.TestTag(label));
      item.description = descriptionOf(test);
      for (const one of cases.of(test))
        this.place(item, one.id, one.name.trim(), one.location).tags = item.tags;
      this.lineages.set(test.id, [...suites.map(({ id }) => id), test.id]);
    }
    for (const [id, item] of previous) {
      if (this.items.get(id) !== item && item.parent?.children.get(id) === item)
        item.parent.children.delete(id);
    }
    this.showError(undefined);
  }

  private place(parent: vscode.TestItem, id: string, label: string, line?: SourceLine): vscode.TestItem {
    const { uri, range } = line ? locationOf(line) : {};
    let item = parent.children.get(id);
    // An item's file cannot be changed.
    if (!item || item.uri?.fsPath !== uri?.fsPath) {
      item = this.controller.createTestItem(id, label, uri);
      parent.children.add(item);
    }
    item.label = label;
    item.range = range;
    this.items.set(id, item);
    return item;
  }
}

function rootOf(item: vscode.TestItem): vscode.TestItem {
  return item.parent ? rootOf(item.parent) : item;
}

/** Screen readers get it in place of the label, so it has to say which test it is about. */
function descriptionOf(test: TestCase): string | undefined {
  const target = targetOfPlaceholder(test);
  return target && `run this to build ${target} and find its tests`;
}

/** `line` counts from 1. */
export function startOfLine(line: number): vscode.Position {
  return new vscode.Position(Math.max(0, line - 1), 0);
}

export function locationOf({ file, line }: SourceLine): vscode.Location {
  return new vscode.Location(vscode.Uri.file(file), startOfLine(line));
}
