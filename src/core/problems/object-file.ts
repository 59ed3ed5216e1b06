/** What the path of an object file, as CMake lays it out, says about its source. */
export interface ObjectOrigin {
  /** The target's directory, relative to the top of the build tree. */
  readonly directory: string;
  /** The source, relative to that directory or to its twin in the source tree. */
  readonly source: string;
}

const TARGET_OBJECT = /^(.{0,4096}?)CMakeFiles\/[^/]{1,255}\.dir\/(.+)\.\w{1,8}$/s;
const ARCHIVE_MEMBER = /^((?:[^(]*\/)?)[^(/]{1,255}\(([^()]{1,255})\.\w{1,8}\)$/;

/** Reads `sub/CMakeFiles/app.dir/main.c.o` and `sub/libcore.a(main.c.o)`. */
export function originOfObject(objectFile: string): ObjectOrigin | undefined {
  const path = objectFile.replaceAll('\\', '/');
  const [, directory, source] = TARGET_OBJECT.exec(path) ?? ARCHIVE_MEMBER.exec(path) ?? [];
  if (directory === undefined || source === undefined) return undefined;
  // CMake writes `..` as `__`, to keep the object inside the target's directory.
  return { directory, source: source.replace(/(?<=^|\/)__(?=\/)/g, '..') };
}
