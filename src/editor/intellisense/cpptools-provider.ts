import * as vscode from 'vscode';
import type {
  CustomConfigurationProvider,
  SourceFileConfigurationItem,
  WorkspaceBrowseConfiguration,
} from 'vscode-cpptools';
import { Configurations } from '../../core/intellisense/configurations';
import type { Project } from '../../core/project/project';
import type { ProjectRegistry } from '../projects/project-registry';

/** Answers the questions of the C/C++ extension. */
export class CppToolsProvider extends vscode.Disposable implements CustomConfigurationProvider {
  readonly name = 'CMake Workbench';
  private readonly configurations = new Configurations(process.platform);

  constructor(
    readonly extensionId: string,
    private readonly projects: ProjectRegistry,
  ) {
    // There is nothing to dispose of: what was indexed goes with the snapshots.
    super(() => undefined);
  }

  async canProvideConfiguration(uri: vscode.Uri): Promise<boolean> {
    return (await this.provideConfigurations([uri])).length > 0;
  }

  async provideConfigurations(
    uris: vscode.Uri[],
    token?: vscode.CancellationToken,
  ): Promise<SourceFileConfigurationItem[]> {
    const items = [];
    for (const uri of uris.filter(({ scheme }) => scheme === 'file')) {
      if (token?.isCancellationRequested) break;
      const configuration = await this.configurations.forFile(uri.fsPath, this.activeFirst());
      if (configuration) items.push({ uri, configuration });
    }
    return items;
  }

  canProvideBrowseConfiguration(): Promise<boolean> {
    return Promise.resolve(true);
  }

  async provideBrowseConfiguration(): Promise<WorkspaceBrowseConfiguration | null> {
    return (await this.configurations.forBrowsing(this.projects.usable)) ?? null;
  }

  canProvideBrowseConfigurationsPerFolder(): Promise<boolean> {
    return Promise.resolve(true);
  }

  async provideFolderBrowseConfiguration(uri: vscode.Uri): Promise<WorkspaceBrowseConfiguration | null> {
    const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath;
    const projects = this.projects.usable.filter(({ workspace }) => workspace.folder.path === folder);
    return (await this.configurations.forBrowsing(projects)) ?? null;
  }

  private activeFirst(): Project[] {
    const { usable, active } = this.projects;
    return usable.toSorted((a, b) => Number(b === active) - Number(a === active));
  }
}
