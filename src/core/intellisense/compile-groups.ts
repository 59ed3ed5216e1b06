import path from 'node:path';
import type { CompileGroup, Source, TargetDetails } from '../driver/file-api/target-details';

type CompiledSource = Required<Source>;

/** In the order in which they suit a header, which C++ reads best. */
const languages = ['CXX', 'OBJCXX', 'CUDA', 'HIP', 'C', 'OBJC'];

/** The sources in C or a related language, except CMake's stub for a precompiled header, whose flags differ. */
export function compiledSourcesOf({ sources }: TargetDetails): CompiledSource[] {
  return sources.filter(
    (source): source is CompiledSource =>
      languages.includes(source.compileGroup?.language ?? '') &&
      !path.basename(source.file).startsWith('cmake_pch'),
  );
}

export function stemOf(file: string): string {
  return path.parse(file).name;
}

/** The flags of the file itself, else those of `a.cpp` for `a.h`, else the target's usual ones. */
export function compileGroupFor(
  details: TargetDetails,
  file: string,
  keyOf: (file: string) => string,
): CompileGroup | undefined {
  const sources = compiledSourcesOf(details);
  const key = keyOf(file);
  const model =
    sources.find((source) => keyOf(source.file) === key) ??
    sources.find((source) => stemOf(keyOf(source.file)) === stemOf(key));
  return model?.compileGroup ?? usualGroupOf(details, path.extname(file) === '.c' ? 'C' : undefined);
}

/** The flags that most sources have, in the wanted language if the target uses it. */
export function usualGroupOf(details: TargetDetails, wanted?: string): CompileGroup | undefined {
  const uses = new Map<CompileGroup, number>();
  for (const { compileGroup } of compiledSourcesOf(details))
    uses.set(compileGroup, (uses.get(compileGroup) ?? 0) + 1);
  const rankOf = ({ language }: CompileGroup): number =>
    language === wanted ? -1 : languages.indexOf(language);
  return [...uses].sort(([a, usesOfA], [b, usesOfB]) => rankOf(a) - rankOf(b) || usesOfB - usesOfA)[0]?.[0];
}
