import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Snapshot } from '../driver/snapshot';
import { contains, resolvePath, statNow } from '../system/files';
import type { FindFile, Frame } from './report';

/** Projects often keep a copy of one among their own files. */
const TEST_FRAMEWORK =
  /\/(?:g(?:test|mock)(?:-[\w-]+|_main)?\.(?:h|cc)|catch(?:_amalgamated)?\.[ch]pp|catch2\/(?:.+\/)?catch_\w+\.[ch]pp|doctest\.(?:h|cpp)|unity\.c|acutest\.h)$/;
const FETCHED = /\/(?:_deps|vcpkg_installed|\.conan2?|\.?cpm[-_]?cache)\//i;
const SYSTEM = /^\/(?:usr|opt|nix|Library|Applications)\/|\/Program Files[^/]*\/|\/include\/c\+\+\//;

/** Tells the user's code from that of the system, of dependencies and of the test framework. */
export class OwnCode {
  private readonly files = new Map<string, string | undefined>();
  private readonly roots: readonly string[];
  private readonly others: readonly string[];

  constructor(
    private readonly snapshot: Snapshot,
    folder: string,
  ) {
    const { sourceDirectory, buildDirectory, cache } = snapshot;
    this.roots = [sourceDirectory, folder];
    const downloads = [...cache]
      .filter(([name]) => /^(?:FETCHCONTENT_(?:BASE_DIR|SOURCE_DIR_.+)|CPM_SOURCE_CACHE)$/.test(name))
      .map(([, { text }]) => text)
      .filter((text) => path.isAbsolute(text) && !contains(text, sourceDirectory));
    this.others = [buildDirectory, ...downloads];
  }

  /** A relative path starts where the compiler ran, or at the sources if the project maps its paths. */
  readonly findFile: FindFile = (name) => {
    if (!this.files.has(name)) {
      const { buildDirectory, sourceDirectory } = this.snapshot;
      const found = [buildDirectory, sourceDirectory]
        .map((base) => resolvePath(base, name))
        .find((file) => statNow(file)?.isFile());
      this.files.set(name, found && this.asOpened(found));
    }
    return this.files.get(name);
  };

  /** The innermost frame in the project's folder, or else in any code that is not the system's. */
  firstIn(frames: readonly Frame[]): Frame | undefined {
    const placed = frames.filter(({ location }) => location);
    return (
      placed.find((frame) => this.has(frame)) ??
      placed.find(({ location }) => !SYSTEM.test(withSlashes(location?.file ?? '')))
    );
  }

  has({ location }: Frame): boolean {
    const file = location?.file;
    const root = file && this.roots.find((other) => contains(other, file));
    if (!root || this.others.some((other) => contains(other, file))) return false;
    const inner = withSlashes(`/${path.relative(root, file)}`);
    return !TEST_FRAMEWORK.test(inner) && !FETCHED.test(inner);
  }

  /** Compilers may resolve the link through which the folder was opened. */
  private asOpened(file: string): string {
    if (this.roots.some((root) => contains(root, file))) return file;
    for (const root of this.roots) {
      const real = realpathSync(root);
      if (contains(real, file)) return path.join(root, path.relative(real, file));
    }
    return file;
  }
}

function withSlashes(file: string): string {
  return file.replaceAll('\\', '/');
}
