import path from 'node:path';
import type { Snapshot } from '../driver/snapshot';
import { AsyncCache } from '../system/async';
import { contains, isFile, realPathOf, resolvePath } from '../system/files';

/** Cache entries that name a folder of fetched packages. */
const FETCHED =
  /^(FETCHCONTENT_(BASE_DIR|SOURCE_DIR_.+)|CPM_SOURCE_CACHE|_?VCPKG_INSTALLED_DIR|HUNTER_CACHED_ROOT)$/;
const PACKAGE_FOLDER = /^(_deps|vcpkg_installed|\.conan2?|\.pixi|\.venv)$/;

/** Tells the project's own sources from system headers, dependencies and what a build has generated. */
export class OwnFiles {
  private readonly answers = new AsyncCache<string | undefined>();

  /** `roots` are folders of own files, and `listed` those that own targets take from elsewhere. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly roots: readonly string[],
    private readonly listed: ReadonlySet<string>,
  ) {}

  /** The one path by which the user knows an own file, whatever links the compiler went through. */
  spell(file: string): Promise<string | undefined> {
    return this.answers.get(file, async () => {
      const real = await realPathOf(file);
      for (const root of this.roots) {
        const realRoot = await realPathOf(root);
        const [base, inner] = contains(realRoot, real) ? [realRoot, real] : [root, file];
        if (!contains(base, inner)) continue;
        const spelled = resolvePath(root, path.relative(base, inner));
        return (await this.isForeign(spelled, root)) ? undefined : spelled;
      }
      return this.listed.has(file) && !(await this.isForeign(file, path.parse(file).root)) ? file : undefined;
    });
  }

  private async isForeign(file: string, root: string): Promise<boolean> {
    const { cache, sourceDirectory } = this.snapshot;
    const real = await realPathOf(file);
    for (const [name, { text }] of cache) {
      const folder = FETCHED.test(name) && path.isAbsolute(text) && (await realPathOf(text));
      if (folder && contains(folder, real) && !contains(folder, await realPathOf(root))) return true;
    }
    for (let folder = path.dirname(file); !contains(folder, root); folder = path.dirname(folder)) {
      if (contains(folder, sourceDirectory)) break;
      if (PACKAGE_FOLDER.test(path.basename(folder))) return true;
      if (await isFile(path.join(folder, 'CMakeCache.txt'))) return true;
    }
    return false;
  }
}
