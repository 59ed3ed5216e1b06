import { posix } from 'node:path';
import { type BuildStep, originOfObject } from './build-steps';
import type { ProjectPaths } from './file-finder';
import { copyOfText } from './finding';
import type { Problem } from './problem';

const HEADER_EXTENSION = /\.h\w{0,2}$/;
const SOURCE_EXTENSIONS = ['.c', '.cc', '.cpp', '.cxx'];

/**
 * Works out which translation units printed a problem, from the files that it mentions. Make and MSBuild need
 * this, because they mix the output of compilers that run at the same time. A unit is named by its step's id.
 */
export class UnitTracer {
  /** The units of this build by the name of their source, each with what its id tells of the source's path. */
  private readonly byName = new Map<string, { id: string; source: string }[]>();
  /** For each file, the units whose include chains passed through it, the latest last. */
  private readonly includers = new Map<string, string[]>();
  private readonly topDirectories: readonly string[];

  constructor(
    private readonly paths: ProjectPaths,
    private readonly hasPrinted: (unit: string, problem: Problem) => boolean,
  ) {
    this.topDirectories = [paths.sourceDirectory, paths.buildDirectory].map((top) => this.comparable(top));
  }

  /** Notes that the build compiles a unit. */
  add(tool: BuildStep['tool'], id: string): void {
    const origin = tool === 'msbuild' ? { directory: '', source: id } : originOfObject(id);
    if (!origin) return;
    const source = copyOfText(this.comparable(posix.join(origin.directory, origin.source)));
    const units = this.byName.get(nameOf(source)) ?? [];
    units.push({ id: copyOfText(id), source });
    this.byName.set(nameOf(source), units);
  }

  /** Takes the problems in the order in which they were printed. `likelyUnit` counts if the files tell nothing. */
  trace(problem: Problem, likelyUnit: string | undefined): readonly string[] {
    const mentioned = [...new Set([problem, ...(problem.related ?? [])].map(({ file }) => file))];
    const named = mentioned.flatMap((file) => this.unitsCompiling(file));
    const units = named.length > 0 ? named : this.earlierIncluder(problem, mentioned);
    for (const file of mentioned) {
      const includers = this.includers.get(file) ?? [];
      includers.push(...units.filter((unit) => unit !== includers.at(-1)));
      this.includers.set(file, includers);
    }
    if (units.length > 0) return units;
    return likelyUnit === undefined ? this.unitsNamedLikeHeader(problem.file) : [likelyUnit];
  }

  /**
   * A compiler prints an include chain once, and leaves it out of later messages. It never repeats a message,
   * so a unit that has printed this one already is not the one printing it now.
   */
  private earlierIncluder(problem: Problem, mentioned: readonly string[]): string[] {
    for (const file of mentioned) {
      const unit = this.includers.get(file)?.findLast((includer) => !this.hasPrinted(includer, problem));
      if (unit !== undefined) return [unit];
    }
    return [];
  }

  /** A guess for tools that print no include chains: a warning in `parser.h` comes from `parser.c`. */
  private unitsNamedLikeHeader(file: string): string[] {
    if (!HEADER_EXTENSION.test(file)) return [];
    return SOURCE_EXTENSIONS.flatMap((ending) => this.unitsCompiling(file.replace(HEADER_EXTENSION, ending)));
  }

  /** There are several when the file belongs to several targets. */
  private unitsCompiling(file: string): string[] {
    const wanted = this.comparable(file);
    const units = this.byName.get(nameOf(wanted)) ?? [];
    const likeness = units.map(({ source }) => this.likeness(source, wanted));
    const best = Math.max(...likeness);
    return units.filter((_, index) => likeness[index] === best).map(({ id }) => id);
  }

  /** The build tree need not mirror the source tree, so short of an exact match the longest common end wins. */
  private likeness(source: string, file: string): number {
    if (this.topDirectories.some((top) => posix.join(top, source) === file)) return Infinity;
    const fileParts = file.split('/').reverse();
    const sourceParts = source.split('/').reverse();
    const firstDifference = sourceParts.findIndex((part, index) => part !== fileParts[index]);
    return firstDifference < 0 ? sourceParts.length : firstDifference;
  }

  /** The path as the name of an object file would spell it: CMake replaces spaces there. */
  private comparable(file: string): string {
    const spelling = file.replaceAll(' ', '_');
    return this.paths.platform === 'win32' ? spelling.replaceAll('\\', '/').toLowerCase() : spelling;
  }
}

/** In lower case, as the ids of MSBuild's steps are. */
function nameOf(file: string): string {
  return posix.basename(file).toLowerCase();
}
