import type { CompiledUnits } from './compiled-units';
import type { Problem } from './problem';

const HEADER_EXTENSION = /\.h\w{0,2}$/;
const SOURCE_EXTENSIONS = ['.c', '.cc', '.cpp', '.cxx'];

/**
 * Tells from the files that a problem mentions which translation units reported it. This is for parallel
 * builds, where the order of lines says little. Give it the problems in the order in which they were printed.
 */
export class UnitTracer {
  /** For each file, the units whose include chains passed through it, the latest last. */
  private readonly includers = new Map<string, string[]>();

  constructor(
    private readonly units: CompiledUnits,
    private readonly hasReported: (unit: string, problem: Problem) => boolean,
  ) {}

  trace(problem: Problem): readonly string[] {
    const trail = [...new Set([problem, ...(problem.related ?? [])].map(({ file }) => file))];
    const named = trail.flatMap((file) => this.units.compiling(file));
    const units = named.length > 0 ? named : this.earlierIncluder(problem, trail);
    for (const file of trail) this.remember(file, units);
    return units;
  }

  /** A guess for tools that print no include chains: `parser.h` is reported on while `parser.c` is compiled. */
  companionsOf({ file }: Problem): readonly string[] {
    if (!HEADER_EXTENSION.test(file)) return [];
    return SOURCE_EXTENSIONS.flatMap((extension) =>
      this.units.compiling(file.replace(HEADER_EXTENSION, extension)),
    );
  }

  /**
   * Compilers print a chain once and then leave it out, wholly or in part. They do not repeat a message,
   * so a repetition comes from another compiler that is running at the same time.
   */
  private earlierIncluder(problem: Problem, trail: readonly string[]): string[] {
    for (const file of trail) {
      const unit = this.includers.get(file)?.findLast((includer) => !this.hasReported(includer, problem));
      if (unit !== undefined) return [unit];
    }
    return [];
  }

  private remember(file: string, units: readonly string[]): void {
    const includers = this.includers.get(file) ?? [];
    includers.push(...units.filter((unit) => unit !== includers.at(-1)));
    this.includers.set(file, includers);
  }
}
