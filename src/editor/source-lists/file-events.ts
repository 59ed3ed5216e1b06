import type { Project } from '../../core/project/project';
import { findSources } from '../../core/source-lists/find-sources';
import { afterMoves, type Move } from '../../core/source-lists/moves';
import { sourceKindOf } from '../../core/source-lists/source-kind';
import { contains } from '../../core/system/files';
import { askAbout } from './questions';
import { applyEdits, readLists } from './scripts';

export async function followCreation(project: Project, paths: readonly string[]): Promise<void> {
  const mode = project.workspace.settings().get('modifyLists.addNewSourceFiles');
  if (mode === 'no') return;
  const files = await findSources(paths.filter((file) => !isBuildOutput(project, file)));
  if (files.length === 0) return;
  const lists = await readLists(project, files);
  const edits = await lists.add(lists.unknownAmong(files), askAbout);
  if (edits.length > 0) await applyEdits(edits, 'Add to CMake lists', mode === 'ask');
}

export async function followDeletion(project: Project, paths: readonly string[]): Promise<void> {
  const mode = project.workspace.settings().get('modifyLists.removeDeletedSourceFiles');
  const deleted = paths.filter((file) => !isBuildOutput(project, file));
  if (mode === 'no' || deleted.length === 0) return;
  const edits = (await readLists(project, deleted)).remove(deleted);
  if (edits.length > 0) await applyEdits(edits, 'Remove from CMake lists', mode === 'ask');
}

/** A move both removes and adds, so it is previewed unless the two settings agree. */
export async function followMoves(project: Project, moves: readonly Move[]): Promise<void> {
  const settings = project.workspace.settings();
  const modes = [
    settings.get('modifyLists.addNewSourceFiles'),
    settings.get('modifyLists.removeDeletedSourceFiles'),
  ];
  if (modes.every((mode) => mode === 'no')) return;
  const lists = await readLists(
    project,
    moves.map(({ from }) => from),
    moves,
  );
  const edits = lists.move(moves);
  if (edits.length > 0)
    await applyEdits(edits, 'Rename in CMake lists', !modes.every((mode) => mode === 'yes'));

  // A source that was left out of the lists stays out. One that had no need to be in them may have now.
  const backwards = moves.map(({ from, to }) => ({ from: to, to: from }));
  const arrivals = (await findSources(moves.map(({ to }) => to))).filter((file) => {
    const origin = afterMoves(file, backwards);
    return !sourceKindOf(origin) || !contains(project.sourceDirectory, origin) || lists.isGlobbed(origin);
  });
  await followCreation(
    project,
    arrivals.filter((file) => contains(project.sourceDirectory, file)),
  );
}

function isBuildOutput({ snapshot, sourceDirectory }: Project, file: string): boolean {
  return (
    !!snapshot &&
    !contains(snapshot.buildDirectory, sourceDirectory) &&
    contains(snapshot.buildDirectory, file)
  );
}
