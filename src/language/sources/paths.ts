import path from 'node:path';
import type { Argument } from '../../core/syntax/tree';
import { resolvePath } from '../../core/system/files';
import { LISTS_FILE, type Source } from './source';

type Lookup = (file: string) => Source | undefined;

/** An `add_subdirectory`, `include` or `find_package`. */
interface Inclusion {
  readonly argument: Argument;
  /** Where the file may be, the likeliest first. */
  readonly files: readonly string[];
  /** The name of the file, where CMake searches CMAKE_MODULE_PATH for it. */
  readonly module?: string;
}

export function inclusionsOf(source: Source, lookup: Lookup): Inclusion[] {
  const inclusions: Inclusion[] = [];
  for (const { id, args } of source.syntax.commands) {
    const argument = args[0];
    if (!argument) continue;
    const { text } = argument;
    if (id === 'add_subdirectory') {
      inclusions.push({ argument, files: pathsMeantBy(`${text}/${LISTS_FILE}`, source, lookup) });
    } else if (id === 'include') {
      const module = /^[\w-]+$/.test(text) ? `${text}.cmake` : undefined;
      inclusions.push({ argument, files: pathsMeantBy(text, source, lookup), module });
    } else if (id === 'find_package') {
      inclusions.push({ argument, files: [], module: `Find${text}.cmake` });
    }
  }
  return inclusions;
}

/** The absolute paths that a written one may mean. None if only running CMake could tell. */
export function pathsMeantBy(written: string, source: Source, lookup: Lookup): string[] {
  const [, variable, rest = written] = /^\$\{([\w-]+)\}(?:\/|$)(.*)$/.exec(written) ?? [];
  if (source.file === undefined || /[$;\n]/.test(rest)) return [];
  const own = path.dirname(source.file);
  const bases = foldersNamedBy(variable ?? 'CMAKE_CURRENT_SOURCE_DIR', own, () =>
    directoriesAbove(own, lookup),
  );
  return [...new Set(bases.map((base) => resolvePath(base, rest)))];
}

/** The CMakeLists.txt of a folder and those of its parents, the nearest first. */
export function directoriesAbove(folder: string, lookup: Lookup): Source[] {
  const parent = path.dirname(folder);
  const lists = lookup(path.join(folder, LISTS_FILE));
  return [...(lists ? [lists] : []), ...(parent === folder ? [] : directoriesAbove(parent, lookup))];
}

export function projectNameOf(source: Source): string | undefined {
  return source.syntax.commands.find(({ id }) => id === 'project')?.args[0]?.text;
}

function foldersNamedBy(variable: string, own: string, above: () => Source[]): string[] {
  const folderOf = (lists: Source | undefined): string => (lists?.file ? path.dirname(lists.file) : own);
  const projects = (): Source[] => above().filter(projectNameOf);
  switch (variable) {
    case 'CMAKE_CURRENT_LIST_DIR':
      return [own];
    case 'CMAKE_CURRENT_SOURCE_DIR':
      // For an included file this is the directory of whoever includes it.
      return [folderOf(above()[0]), own];
    case 'PROJECT_SOURCE_DIR':
      return [folderOf(projects()[0])];
    case 'CMAKE_SOURCE_DIR':
      return projects().toReversed().map(folderOf);
    default:
      return projects()
        .filter((lists) => variable === `${projectNameOf(lists) ?? ''}_SOURCE_DIR`)
        .map(folderOf);
  }
}
