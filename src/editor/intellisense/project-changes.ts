import { combine, type Disposable } from '../../core/system/events';
import type { ProjectRegistry } from '../projects/project-registry';

/** Calls `listener` when the projects change, or the model or selection of one. Granting trust counts too. */
export function onDidChangeAnyProject(projects: ProjectRegistry, listener: () => void): Disposable {
  return combine(
    projects.forEach((project) =>
      combine(project.onDidChangeModel(listener), project.selection.onDidChange(listener)),
    ),
    projects.onDidChange(listener),
  );
}
