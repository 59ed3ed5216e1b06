import * as vscode from 'vscode';
import { expand } from '../../core/settings/expansion';
import { LayeredEnvironment } from '../../core/settings/layered-environment';
import type { Workspace } from '../../core/settings/workspace';
import { workspaceScope } from '../../core/settings/workspace-scope';
import { withSetting } from '../../core/setup/preset-environment';
import type { Toolbox } from '../../core/setup/toolbox';
import { AsyncCache } from '../../core/system/async';
import { messageOf } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import type { CMakeLocation } from '../../language/protocol';
import type { ProjectFactory } from '../projects/project-factory';

/** Finds the CMake whose help applies to a file. That takes no project, kit or preset. */
export class HelpSource implements Disposable {
  private readonly found = new AsyncCache<CMakeLocation>();
  private lastComplaint: string | undefined;
  private readonly subscription = vscode.workspace.onDidChangeConfiguration(
    (event) => event.affectsConfiguration('cmake') && this.found.clear(),
  );

  constructor(
    private readonly factory: ProjectFactory,
    private readonly toolbox: Toolbox,
  ) {}

  async cmakeFor(file: vscode.Uri): Promise<CMakeLocation | null> {
    if (!vscode.workspace.isTrusted) return null;
    const workspace = this.factory.workspaceFor(vscode.workspace.getWorkspaceFolder(file));
    try {
      return await this.found.get(workspace.folder.path, () => this.locate(workspace));
    } catch (error) {
      // Every hover asks again, so that a CMake installed meanwhile is found.
      const complaint = `There is no help for CMake's own names. ${messageOf(error)}`;
      if (complaint !== this.lastComplaint) workspace.log.warn(complaint);
      this.lastComplaint = complaint;
      return null;
    }
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async locate(workspace: Workspace): Promise<CMakeLocation> {
    const settings = workspace.settings();
    const scope = workspaceScope(workspace);
    const inherited = new LayeredEnvironment(workspace.host.environment);
    const environment = await withSetting(inherited, 'environment', { settings, scope }).evaluate();
    const written = await expand(settings.get('cmakePath'), scope);
    const { path, version } = await this.toolbox.cmakes.locate(written, workspace.folder.path, environment);
    return { path, version };
  }
}
