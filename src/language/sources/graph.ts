import path from 'node:path';
import type { Argument } from '../../core/syntax/tree';
import { append } from '../multimap';
import { directoriesAbove, inclusionsOf, pathsMeantBy, projectNameOf } from './paths';
import type { Source } from './source';

/** Which file brings in which, for one state of the index. */
export class SourceGraph {
  private readonly byFile = new Map<string, Source>();
  private readonly byName = new Map<string, Source[]>();
  private readonly children = new Map<Source, Source[]>();
  private readonly parents = new Map<Source, Source[]>();
  private readonly destinations = new Map<Argument, Source>();
  private readonly lookup = (file: string): Source | undefined => this.byFile.get(file);

  /** A file that is open but not `isIndexed`, such as a generated one, joins no project by its place alone. */
  constructor(
    readonly sources: readonly Source[],
    isIndexed: (file: string) => boolean,
  ) {
    for (const source of sources) {
      if (source.file === undefined) continue;
      this.byFile.set(source.file, source);
      append(this.byName, path.basename(source.file), source);
    }
    for (const source of sources) this.connectInclusions(source);
    for (const [file, source] of this.byFile) {
      if (!this.parents.has(source) && isIndexed(file)) this.adopt(source, file);
    }
  }

  /** The files that CMake reads together with this one, itself first. */
  projectOf(source: Source): Set<Source> {
    return reach([source], (next) => [...(this.parents.get(next) ?? []), ...(this.children.get(next) ?? [])]);
  }

  /** The files that see a variable which this one sets: its directory, and everything below that. */
  audienceOf(source: Source): Set<Source> {
    const includers = reach([source], (next) => (next.isDirectory ? [] : (this.parents.get(next) ?? [])));
    return reach(includers, (next) => this.children.get(next) ?? []);
  }

  /** The file that the first argument of an `add_subdirectory`, `include` or `find_package` brings in. */
  destinationOf(argument: Argument): Source | undefined {
    return this.destinations.get(argument);
  }

  pathsMeantBy(written: string, source: Source): string[] {
    return pathsMeantBy(written, source, this.lookup);
  }

  private connectInclusions(source: Source): void {
    for (const { argument, files, module } of inclusionsOf(source, this.lookup)) {
      const child = this.moduleNear(source, module) ?? files.map(this.lookup).find(Boolean);
      if (!child) continue;
      this.destinations.set(argument, child);
      this.connect(source, child);
    }
  }

  /** CMAKE_MODULE_PATH is known only while CMake runs, so the nearest file of that name stands in. */
  private moduleNear({ file }: Source, name: string | undefined): Source | undefined {
    const candidates = name === undefined ? undefined : this.byName.get(name);
    if (!candidates || file === undefined) return undefined;
    const own = path.dirname(file);
    const folders = [
      own,
      ...directoriesAbove(own, this.lookup).map((lists) => path.dirname(lists.file ?? file)),
    ];
    return folders
      .map((folder) =>
        candidates.find((other) => other.file !== file && other.file?.startsWith(folder + path.sep)),
      )
      .find(Boolean);
  }

  /** A file that nothing names is probably brought in through a variable, by the directory above it. */
  private adopt(source: Source, file: string): void {
    const parent = directoriesAbove(path.dirname(file), this.lookup).find((lists) => lists !== source);
    if (!parent) return;
    const addsUnknownDirectory = (): boolean =>
      parent.syntax.commands.some(
        ({ id, args: [first] }) =>
          id === 'add_subdirectory' && first?.references.length && !this.destinations.has(first),
      );
    const isOwnProject = source.isDirectory && projectNameOf(source) !== undefined;
    if (!isOwnProject || addsUnknownDirectory()) this.connect(parent, source);
  }

  private connect(parent: Source, child: Source): void {
    append(this.children, parent, child);
    append(this.parents, child, parent);
  }
}

function reach(starts: Iterable<Source>, next: (source: Source) => readonly Source[]): Set<Source> {
  const reached = new Set(starts);
  for (const source of reached) for (const other of next(source)) reached.add(other);
  return reached;
}
