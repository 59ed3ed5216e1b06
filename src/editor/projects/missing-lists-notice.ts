import type * as vscode from 'vscode';
import { assertUsable } from '../../core/project/lists-file';
import { settingDefinitions } from '../../core/settings/definitions';
import type { Services } from '../services';

const STATE_KEY = 'saidListsFileIsMissing';

/** Says, once for a workspace, that none of its folders has a CMakeLists.txt where one is expected. */
export async function noticeMissingListsFile(
  { projects, notifier }: Services,
  state: vscode.Memento,
): Promise<void> {
  await projects.whenReady();
  const project = projects.usable.length === 0 ? projects.active : undefined;
  if (!project?.workspace.host.isTrusted || state.get(STATE_KEY)) return;
  const settings = project.workspace.settings();
  // After a search that found nothing, this is simply no CMake project, and a command has activated us.
  const wasSearched =
    settings.get('autoDetectSourceDirectory') &&
    settings.get('sourceDirectory') === settingDefinitions.sourceDirectory.default;
  if (wasSearched || settings.get('ignoreCMakeListsMissing')) return;
  await state.update(STATE_KEY, true);
  await assertUsable(project).catch((error: unknown) => notifier.report(error));
}
