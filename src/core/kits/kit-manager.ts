import path from 'node:path';
import { TrackedFiles } from '../documents/tracked-files';
import { expandAll } from '../settings/expansion';
import { type Workspace, workspaceScope } from '../settings/workspace';
import { messageOf } from '../system/errors';
import type { Disposable } from '../system/events';
import { isFile } from '../system/files';
import type { Host } from '../system/host';
import { updateLocked } from '../system/locked-update';
import { assertTrusted } from '../system/process';
import { scanCompilers } from './compiler-scan';
import type { Kit, KitDefinition } from './kit';
import { KitCatalog } from './kit-catalog';
import { readKits } from './kits-file';
import { saveScan } from './scan-saving';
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
    const folders = await expandAll(written, workspaceScope(workspace));

    const [compilers, visualStudios] = await Promise.all([
      scanCompilers(
        host,
        log,
        folders.map((folder) => path.resolve(workspace.folder.path, folder)),
      ),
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
