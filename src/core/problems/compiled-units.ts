import { posix } from 'node:path';
import type { BuildStep } from './build-step';
import { detach } from './detach';
import { originOfObject } from './object-file';
import type { ParseOptions } from './options';

interface Unit {
  readonly id: string;
  /** What the announcement tells of the source's path, in comparable form. */
  readonly source: string;
}

/** The translation units that Make or MSBuild announced in one build, to be looked up by source file. */
export class CompiledUnits {
  private readonly byName = new Map<string, Unit[]>();
  private readonly tops: readonly string[];

  constructor(private readonly options: ParseOptions) {
    this.tops = [options.sourceDirectory, options.buildDirectory].map((top) => this.comparable(top));
  }

  add(tool: BuildStep['tool'], id: string): void {
    const origin = tool === 'msbuild' ? { directory: '', source: id } : originOfObject(id);
    if (!origin) return;
    const source = detach(this.comparable(posix.join(origin.directory, origin.source)));
    const name = nameOf(source);
    const namesakes = this.byName.get(name) ?? [];
    namesakes.push({ id: detach(id), source });
    this.byName.set(name, namesakes);
  }

  /** The ids of the units that compile this file: several when it belongs to several targets. */
  compiling(file: string): string[] {
    const wanted = this.comparable(file);
    const namesakes = this.byName.get(nameOf(wanted)) ?? [];
    const likeness = namesakes.map(({ source }) => this.likeness(source, wanted));
    const best = Math.max(...likeness);
    return namesakes.filter((_, index) => likeness[index] === best).map(({ id }) => id);
  }

  /** The build tree need not mirror the source tree, so short of an exact match the longest common end wins. */
  private likeness(source: string, file: string): number {
    if (this.tops.some((top) => posix.join(top, source) === file)) return Infinity;
    const fileParts = file.split('/').reverse();
    const sourceParts = source.split('/').reverse();
    const firstDifference = sourceParts.findIndex((part, index) => part !== fileParts[index]);
    return firstDifference < 0 ? sourceParts.length : firstDifference;
  }

  /** CMake replaces the spaces in the names of object files. */
  private comparable(file: string): string {
    const spelling = file.replaceAll(' ', '_');
    return this.options.platform === 'win32' ? spelling.replaceAll('\\', '/').toLowerCase() : spelling;
  }
}

/** In lower case, as the ids of MSBuild's steps are. */
function nameOf(file: string): string {
  return posix.basename(file).toLowerCase();
}
