import * as vscode from 'vscode';
import type { CMakeToolsApi, CMakeToolsExtensionExports, Version } from 'vscode-cmake-tools';
import type { ApiBackend } from './api-backend';

// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the package gives us its types only
const LATEST: Version = 5;

/** What `activate` returns. It is there at once, and passes calls on when the workbench has loaded. */
export function exportsFor(
  starting: Promise<ApiBackend>,
  context: vscode.ExtensionContext,
): CMakeToolsExtensionExports {
  const buildTargetChanged = new vscode.EventEmitter<string>();
  const launchTargetChanged = new vscode.EventEmitter<string>();
  const activeProjectChanged = new vscode.EventEmitter<vscode.Uri | undefined>();
  context.subscriptions.push(buildTargetChanged, launchTargetChanged, activeProjectChanged);

  let backend: ApiBackend | undefined;
  void starting.then((started) => {
    backend = started;
    context.subscriptions.push(
      started.announceTo({ buildTargetChanged, launchTargetChanged, activeProjectChanged }),
    );
  });

  const api: Omit<CMakeToolsApi, 'version'> = {
    onBuildTargetChanged: buildTargetChanged.event,
    onLaunchTargetChanged: launchTargetChanged.event,
    onActiveProjectChanged: activeProjectChanged.event,
    showUIElement: async (element) => (await starting).setHidden(element, false),
    hideUIElement: async (element) => (await starting).setHidden(element, true),
    getProject: async (uri) => (await starting).projectAt(uri),
    getActiveFolderPath: () =>
      backend?.activeFolderPath ?? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? '',
  };
  // Each version only adds to the one before it, so one object serves them all.
  return { getApi: (version) => ({ ...api, version: version <= LATEST ? version : LATEST }) };
}
