import path from 'node:path';
import { detach } from './detach';
import { originOfObject } from './object-file';
import type { ParseOptions } from './options';

export type IsFile = (file: string) => boolean;

// More than Make runs jobs at once on most machines, yet a small bound on the cost of a name that fits nowhere.
const MAX_WORKING_DIRECTORIES = 64;
const MAX_PATH_LENGTH = 4096;
// A name is mostly repeated soon or never, so a flood of them need not be remembered whole.
const MAX_KNOWN_PATHS = 2000;

/** Finds the real files behind the names that tools print during one run. */
export class FileFinder {
  readonly topListFile: string;
  private readonly path: path.PlatformPath;
  private readonly known = new Map<string, string | undefined>();
  /** The most recent first. */
  private workingDirectories: readonly string[] = [];

  constructor(
    private readonly options: ParseOptions,
    private readonly isFile: IsFile,
    /** The store's own copy of a path that has problems already, which spares asking the disk again. */
    private readonly held: (name: string) => string | undefined = () => undefined,
  ) {
    this.path = options.platform === 'win32' ? path.win32 : path.posix;
    this.topListFile = this.resolve(options.sourceDirectory, 'CMakeLists.txt');
  }

  /** Make runs each tool in the directory of its target, so relative names may start from there. */
  addWorkingDirectory(directory: string): void {
    const added = this.resolve(this.options.buildDirectory, directory);
    if (this.workingDirectories[0] === added) return;
    const others = this.workingDirectories.filter((other) => other !== added);
    this.workingDirectories = [added, ...others].slice(0, MAX_WORKING_DIRECTORIES);
  }

  /** CMake gives paths relative to the source directory, wherever it runs. */
  findListFile(name: string): string | undefined {
    return this.find(name, this.options.sourceDirectory);
  }

  /** The file that a tool means, looked for in the given directory first. */
  find(name: string, directory?: string): string | undefined {
    if (name.length > MAX_PATH_LENGTH) return undefined;
    const { buildDirectory, sourceDirectory } = this.options;
    if (this.path.isAbsolute(name)) return this.held(name) ?? this.findIn([buildDirectory], name);
    const usual = [...this.workingDirectories, buildDirectory, sourceDirectory];
    return this.findIn(directory === undefined ? usual : [directory, ...usual], name);
  }

  /** The source from which an object file was compiled, as far as its path tells. */
  findSourceOf(objectFile: string): string | undefined {
    if (objectFile.length > MAX_PATH_LENGTH) return undefined;
    const { buildDirectory, sourceDirectory } = this.options;
    const onDisk = this.findIn(this.workingDirectories, objectFile);
    const origin = originOfObject(onDisk ? this.path.relative(buildDirectory, onDisk) : objectFile);
    if (!origin) return undefined;
    const directories = [sourceDirectory, buildDirectory].map((top) => this.resolve(top, origin.directory));
    // Multi-config generators put the name of the configuration before the source.
    const withoutConfiguration = origin.source.slice(origin.source.indexOf('/') + 1);
    return this.findIn(directories, origin.source) ?? this.findIn(directories, withoutConfiguration);
  }

  private findIn(directories: readonly string[], name: string): string | undefined {
    if (this.known.size > MAX_KNOWN_PATHS) this.known.clear();
    for (const directory of directories) {
      const file = this.resolve(directory, name);
      // Where case is ignored, the first spelling stands for all, so that duplicates are still merged.
      const key = this.options.platform === 'win32' ? file.toLowerCase() : file;
      if (!this.known.has(key)) this.known.set(key, this.isFile(file) ? file : undefined);
      const found = this.known.get(key);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private resolve(directory: string, name: string): string {
    return detach(this.path.resolve(directory, name).replace(/^[a-z]:/, (drive) => drive.toUpperCase()));
  }
}
