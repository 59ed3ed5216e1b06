import path from 'node:path';
import * as vscode from 'vscode';
import { CACHE_FILE } from '../../core/driver/cache-file';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import { isFile } from '../../core/system/files';
import type { declared, Handlers } from '../commands/catalog';
import type { Services } from '../projects/services';
import { CachePanel } from './cache-panel';

/** The commands that open a cache, and at most one panel for each project. */
export class CacheEditors implements Disposable {
  readonly commands: Handlers<typeof declared.cacheEditor> = {
    'cmake.editCacheUI': async (folder) => {
      const project = await this.services.projects.resolve(folder);
      if (!this.panels.has(project)) await this.ensureCache(project);
      this.show(project);
    },

    'cmake.editCache': async (folder) => {
      const file = await this.ensureCache(await this.services.projects.resolve(folder));
      await vscode.window.showTextDocument(vscode.Uri.file(file));
    },
  };

  private readonly panels = new Map<Project, CachePanel>();
  private readonly closing: Disposable;

  constructor(
    private readonly services: Services,
    private readonly extensionUri: vscode.Uri,
  ) {
    this.closing = services.projects.forEach((project) => ({
      dispose: () => this.panels.get(project)?.dispose(),
    }));
  }

  dispose(): void {
    this.closing.dispose();
  }

  private show(project: Project): void {
    const open = this.panels.get(project);
    if (open) open.reveal();
    else if (!project.lifetime.aborted) {
      const panel = new CachePanel(project, this.services, this.extensionUri);
      panel.onDidClose(() => this.panels.delete(project));
      this.panels.set(project, panel);
    }
  }

  /** A configure that fails usually leaves a cache too, and editing it may be the fix. */
  private async ensureCache(project: Project): Promise<string> {
    // Without a configure preset there is no build directory to look in. Preparing asks for one.
    const existing = await cacheFileOf(project).catch(() => undefined);
    if (existing !== undefined) return existing;
    await this.services.preflight.prepare(project);
    await project.configureIfStale();
    const created = await cacheFileOf(project);
    if (created !== undefined) return created;
    throw new UserError(
      `${project.name} has no cache, because CMake could not configure it. See the output.`,
      {
        kind: 'showOutput',
      },
    );
  }
}

async function cacheFileOf(project: Project): Promise<string | undefined> {
  const file = path.join((await project.locate()).buildDirectory, CACHE_FILE);
  return (await isFile(file)) ? file : undefined;
}
