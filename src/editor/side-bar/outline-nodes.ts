import path from 'node:path';
import type { Target } from '../../core/driver/snapshot';
import { mapInSlices } from '../../core/system/async';
import { contains } from '../../core/system/files';
import { type Filed, foldersOf, inFolders } from './folder-nodes';
import { type Model, sourcesOf, targetNode } from './target-nodes';
import type { ViewNode } from './view-node';

/** `undefined` if a filter leaves nothing of the project. */
export async function projectNode(model: Model, filter: string): Promise<ViewNode | undefined> {
  const { project, snapshot } = model;
  const matches = filter === '' ? undefined : await search(model, filter.toLowerCase());
  if (matches?.length === 0) return undefined;
  const label = snapshot.projects[0]?.name ?? project.name;
  return {
    label,
    // A filter opens what it finds, which must not change what the user has open without one.
    key: `${project.sourceDirectory}\n${filter}`,
    description: [label !== project.name && project.name, snapshot.configuration].filter(Boolean).join(', '),
    tooltip: project.sourceDirectory,
    icon: 'project',
    traits: ['project'],
    subject: { sourceDirectory: project.sourceDirectory },
    isExpanded: true,
    children() {
      const file = filing(model);
      return matches
        ? inFolders(matches, true)
        : inFolders(snapshot.targets.map((target) => file(target, targetNode(model, target))));
    },
  };
}

/** A target's `FOLDER` counts in both views. One without it is loose in the list, and under its directory in the tree. */
function filing({ project }: Model): (target: Target, node: ViewNode) => Filed {
  const isTree = project.workspace.settings().get('outlineViewType') === 'tree';
  const directoryOf = ({ sourceDirectory }: Target): string =>
    contains(project.sourceDirectory, sourceDirectory)
      ? path.relative(project.sourceDirectory, sourceDirectory)
      : path.basename(sourceDirectory);
  return (target, node) => ({
    node,
    folders: foldersOf(target.folder ?? (isTree ? directoryOf(target) : '')),
  });
}

async function search(model: Model, text: string): Promise<Filed[]> {
  const file = filing(model);
  const holdsText = (name: string): boolean => name.toLowerCase().includes(text);
  const found = await mapInSlices(model.snapshot.targets, (target) => {
    const sources = holdsText(target.name)
      ? undefined
      : sourcesOf(model.snapshot, target).filter((source) => holdsText(path.basename(source.file)));
    return sources?.length === 0 ? [] : [file(target, targetNode(model, target, sources))];
  });
  return found.flat();
}
