import path from 'node:path';
import { TrackedFiles } from '../documents/tracked-files';
import type { Problem } from '../problems/problem';
import { expandAll } from '../settings/expansion';
import { type Workspace, workspaceScope } from '../settings/workspace';
import { combine, type Disposable, type Event } from '../system/events';
import { type Kit, unspecifiedKit } from './kit';
import { readKits } from './kits-file';

/** The kits that one project can use: its own, then the user's. */
export class KitCatalog implements Disposable {
  private readonly projectFiles = new TrackedFiles<readonly Kit[]>(readKits);

  readonly onDidChange: Event<void> = (listener) =>
    combine(this.projectFiles.onDidChange(listener), this.userFiles.onDidChange(listener));

  constructor(
    private readonly workspace: Workspace,
    private readonly userFiles: TrackedFiles<readonly Kit[]>,
  ) {}

  get projectKits(): Kit[] {
    return kitsIn(this.projectFiles, []);
  }

  /** Without those that a project kit of the same name hides. */
  get userKits(): Kit[] {
    return kitsIn(this.userFiles, this.projectKits);
  }

  get problems(): Problem[] {
    return [...this.projectFiles.existing, ...this.userFiles.existing].flatMap((file) => file.problems);
  }

  find(name: string): Kit | undefined {
    return [unspecifiedKit, ...this.projectKits, ...this.userKits].find((kit) => kit.name === name);
  }

  async refresh(): Promise<void> {
    const { workspace } = this;
    const additional = await expandAll(workspace.settings().get('additionalKits'), workspaceScope(workspace));
    const files = ['.vscode/cmake-kits.json', ...additional].map((file) =>
      path.resolve(workspace.folder.path, file),
    );
    await Promise.all([this.projectFiles.refresh(files), this.userFiles.refresh()]);
  }

  dispose(): void {
    this.projectFiles.dispose();
  }
}

function kitsIn(files: TrackedFiles<readonly Kit[]>, hiding: readonly Kit[]): Kit[] {
  const taken = new Set(hiding.map((kit) => kit.name));
  return files.existing
    .flatMap((file) => file.content ?? [])
    .filter(({ name }) => !taken.has(name) && taken.add(name));
}
