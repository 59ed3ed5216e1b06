import path from 'node:path';

export type SourceKind = 'compiled' | 'header' | 'module';

const extensions: Readonly<Record<SourceKind, string>> = {
  compiled: 'c cc cpp cxx c++ m mm cu hip ispc s asm nasm f for f77 f90 f95 f03 f08 cs swift rc',
  header: 'h hh hpp hxx h++ cuh inl ipp tpp txx',
  module: 'ixx cppm ccm cxxm c++m mpp',
};

const kinds: ReadonlyMap<string, SourceKind> = new Map(
  (['compiled', 'header', 'module'] as const).flatMap((kind) =>
    extensions[kind].split(' ').map((extension) => [`.${extension}`, kind] as const),
  ),
);

/** `undefined` for a file that is no source. */
export function sourceKindOf(file: string): SourceKind | undefined {
  return kinds.get(path.extname(file).toLowerCase());
}
