import path from 'node:path';
import { TrackedFiles } from '../documents/tracked-files';
import type { Problem } from '../problems/problem';
import { expandAll } from '../settings/expansion';
import { type Workspace, workspaceScope } from '../settings/workspace';
import { messageOf } from '../system/errors';
import { combine, type Disposable, type Event } from '../system/events';
import { isFile } from '../system/files';
import type { Host } from '../system/host';
import { updateLocked } from '../system/locked-update';
import { assertTrusted } from '../system/process';
import { scanCompilers } from './compilers';
import { type Kit, type KitDefinition, unspecifiedKit } from './kit';
import { readKits, saveScan } from './kits-file';
import { scanVisualStudios } from './visual-studio';

/** Owns the user's kits, which all projects share: their files, and the scan that fills them. */
export class KitManager implements Disposable {
  readonly userKitsFile: string;
  private readonly userFiles = new TrackedFiles<readonly Kit[]>(readKits);
  private runningScan: Promise<readonly KitDefinition[]> | undefined;

  constructor(host: Host) {
    const folder = path.join(dataFolderOf(host), 'CMakeTools');
    this.userKitsFile = path.join(folder, 'cmake-tools-kits.json');
    void this.userFiles.refresh([this.userKitsFile, path.join(folder, 'cmake-kits.json')]);
  }

  /** The caller disposes of it. */
  catalogFor(workspace: Workspace): KitCatalog {
    return new KitCatalog(workspace, this.userFiles);
  }

  /** Finds compilers and Visual Studio, and saves them as user kits. Calls that overlap share one scan. */
  scan(workspace: Workspace): Promise<readonly KitDefinition[]> {
    return (this.runningScan ??= this.scanAndSave(workspace).finally(() => (this.runningScan = undefined)));
  }

  /** Scans on first start, which is while the user has no kits file. */
  async scanIfNeverScanned(workspace: Workspace): Promise<void> {
    if (!workspace.settings().get('enableAutomaticKitScan') || (await isFile(this.userKitsFile))) return;
    await this.scan(workspace);
  }

  async createUserKitsFileIfMissing(): Promise<void> {
    await updateLocked(this.userKitsFile, async () =>
      (await isFile(this.userKitsFile)) ? undefined : '[]\n',
    );
  }

  dispose(): void {
    this.userFiles.dispose();
  }

  private async scanAndSave(workspace: Workspace): Promise<readonly KitDefinition[]> {
    const { host, log } = workspace;
    assertTrusted(host);
    const settings = workspace.settings();
    const written = (
      ['additionalCompilerSearchDirs', 'mingwSearchDirs', 'emscriptenSearchDirs'] as const
    ).flatMap((key) => settings.get(key));
    const expanded = await expandAll(written, workspaceScope(workspace));
    const folders = expanded.map((folder) => path.resolve(workspace.folder.path, folder));

    const [compilers, visualStudios] = await Promise.all([
      scanCompilers(host, log, folders),
      scanVisualStudios(host).catch((error: unknown) => {
        log.warn(`Skipped Visual Studio: ${messageOf(error)}`);
        return [];
      }),
    ]);
    const kits = [...compilers.kits, ...visualStudios];
    for (const kit of kits) log.info(`Found the kit ${kit.name}`);
    await saveScan(this.userKitsFile, { ...compilers, kits }, settings.get('removeStaleKitsOnScan'));
    await this.userFiles.refresh();
    return kits;
  }
}

function dataFolderOf({ platform, environment, home }: Host): string {
  const [variable, fallback] =
    platform === 'win32' ? ['LOCALAPPDATA', 'AppData/Local'] : ['XDG_DATA_HOME', '.local/share'];
  const folder = environment.get(variable) ?? '';
  return path.isAbsolute(folder) ? folder : path.join(home, fallback);
}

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
