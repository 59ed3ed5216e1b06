import path from 'node:path';
import * as vscode from 'vscode';
import { CACHE_FILE } from '../../core/driver/cache-file';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import { isFile } from '../../core/system/files';
import type { declared, Handlers } from '../commands/catalog';
import type { Page, Pages } from '../pages/pages';
import type { Services } from '../projects/services';
import { CachePanel } from './cache-panel';

const page: Page = {
  name: 'cache-editor',
  viewType: 'cmake.cacheEditor',
  title: 'CMake Cache',
  showsSecrets: true,
};

export function cacheEditorCommands(services: Services, pages: Pages): Handlers<typeof declared.cacheEditor> {
  return {
    async 'cmake.editCacheUI'(folder) {
      const project = await services.projects.resolve(folder);
      if (pages.reveal(project, page)) return;
      await ensureCache(project, services);
      pages.show(project, page, (post) => new CachePanel(project, services, post));
    },

    async 'cmake.editCache'(folder) {
      const file = await ensureCache(await services.projects.resolve(folder), services);
      await vscode.window.showTextDocument(vscode.Uri.file(file));
    },
  };
}

/** A configure that fails usually leaves a cache too, and editing it may be the fix. */
async function ensureCache(project: Project, { preflight }: Services): Promise<string> {
  // Without a configure preset there is no build directory to look in. Preparing asks for one.
  const existing = await cacheFileOf(project).catch(() => undefined);
  if (existing !== undefined) return existing;
  await preflight.prepare(project);
  await project.configureIfStale();
  const created = await cacheFileOf(project);
  if (created !== undefined) return created;
  throw new UserError(`${project.name} has no cache, because CMake could not configure it. See the output.`, {
    kind: 'showOutput',
  });
}

async function cacheFileOf(project: Project): Promise<string | undefined> {
  const file = path.join((await project.locate()).buildDirectory, CACHE_FILE);
  return (await isFile(file)) ? file : undefined;
}
