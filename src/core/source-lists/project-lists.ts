import path from 'node:path';
import type { Settings } from '../settings/settings';
import type { TextEdit } from '../syntax/tree';
import { contains, resolvePath } from '../system/files';
import { type Call, pathOf, readCalls, type Script, type SourceTree } from './calls';
import { afterMoves, editsToAdd, editsToFollowMoves, editsToRemove, type Move } from './edits';
import { globsOf } from './globs';
import { type Ask, placeFile } from './placement';
import { sourceKindOf } from './source-files';
import { type SourceList, sourceListsOf } from './source-list';

export interface ListEdit extends TextEdit {
  readonly script: Script;
}

/** The source lists of a project at one moment. It plans edits, and writes nothing. */
export class ProjectLists {
  readonly isGlobbed: (file: string) => boolean;
  private readonly lists: readonly SourceList[];

  private constructor(
    private readonly calls: readonly Call[],
    private readonly settings: Settings,
  ) {
    this.lists = sourceListsOf(calls, settings);
    this.isGlobbed = globsOf(calls);
  }

  /** `files` are those that it will be asked about. */
  static async read(tree: SourceTree, settings: Settings, files: readonly string[]): Promise<ProjectLists> {
    return new ProjectLists(await readCalls(tree, files), settings);
  }

  isListed(file: string): boolean {
    return this.lists.some((list) =>
      filesIn(list).some((item) => pathOf(item, list.call.directory) === file),
    );
  }

  /** The files that no glob finds and no command mentions, not even a command that is not understood. */
  unknownAmong(files: readonly string[]): string[] {
    // Splitting also finds the files in "a.c;b.c" and $<$<CONFIG:Debug>:a.c>.
    const named = new Set(
      this.calls.flatMap(({ operands, directory }) =>
        operands
          .flatMap(({ value }) => value?.split(/;|>:?/) ?? [])
          .map((part) => resolvePath(directory, part)),
      ),
    );
    return files.filter((file) => !named.has(file) && !this.isGlobbed(file));
  }

  /** Files of one kind in one folder go to one list, so each question is asked once for them all. */
  async add(files: readonly string[], askAbout: (file: string) => Ask): Promise<ListEdit[]> {
    const places = new Map<string, SourceList | undefined>();
    const additions = new Map<SourceList, string[]>();
    for (const file of files) {
      const group = path.join(path.dirname(file), sourceKindOf(file) ?? 'other');
      if (!places.has(group))
        places.set(group, await placeFile(file, this.lists, this.settings, askAbout(file)));
      const list = places.get(group);
      if (list) additions.set(list, [...(additions.get(list) ?? []), file]);
    }
    return [...additions].flatMap(([list, added]) => inScript(list.call.script, editsToAdd(list, added)));
  }

  /** Takes out files, and all that was in folders. */
  remove(paths: readonly string[]): ListEdit[] {
    const isGone = (file: string | undefined): boolean =>
      !!file && paths.some((gone) => contains(gone, file));
    return this.lists.flatMap((list) => {
      const removed = filesIn(list).filter((item) => isGone(pathOf(item, list.call.directory)));
      return removed.length > 0 ? inScript(list.call.script, editsToRemove(list, removed)) : [];
    });
  }

  /** The lists must have been read before the moves. The edits are for the scripts in their new places. */
  move(moves: readonly Move[]): ListEdit[] {
    const listed = new Set(this.lists.flatMap(filesIn));
    return this.calls.flatMap((call) =>
      inScript(
        { ...call.script, file: afterMoves(call.script.file, moves) },
        editsToFollowMoves(call, moves, listed),
      ),
    );
  }
}

/** A variable or a keyword may hold anything, so there only what is named like a source counts. */
function filesIn({ items, owner, call }: SourceList): SourceList['items'] {
  const holdsOnlyFiles =
    owner === 'target' && /^(?:add_executable|add_library|target_sources)$/.test(call.command.id);
  return holdsOnlyFiles ? items : items.filter(({ tail }) => sourceKindOf(tail));
}

function inScript(script: Script, edits: readonly TextEdit[]): ListEdit[] {
  return edits.map((edit) => ({ ...edit, script }));
}
