import * as vscode from 'vscode';
import { KitManager } from '../core/kits/kit-manager';
import { DID_NOT_FINISH } from '../core/project/job';
import { createToolbox } from '../core/setup/toolbox';
import { CancelledError } from '../core/system/errors';
import type { Disposable } from '../core/system/events';
import { thisHost } from '../core/system/host';
import { ApiBackend } from './api/api-backend';
import { CacheEditors } from './cache-editor/cache-editors';
import { CMakeDebugger } from './cmake-debugger/cmake-debugger';
import { commandDefinitions, type CommandId, type Handler } from './commands/catalog';
import { explainCommands } from './explain/explain-commands';
import { exportCommands } from './export/export-commands';
import { IntelliSense } from './intellisense/intellisense';
import { kitCommands } from './kits/kit-commands';
import { LanguageFeatures } from './language/language-features';
import { Debuggers } from './launch/debuggers';
import { launchCommands } from './launch/launch-commands';
import { launchSubstitutions } from './launch/launch-substitutions';
import { LaunchTerminals } from './launch/launch-terminals';
import { maintenanceCommands } from './maintenance/maintenance-commands';
import { MatrixCommand } from './matrix/matrix-command';
import { AutoConfigure } from './operations/auto-configure';
import { operationCommands } from './operations/operation-commands';
import { Preflight } from './operations/preflight';
import { showProgress } from './operations/progress-notification';
import { Notifier } from './output/notifier';
import { OperationOutput } from './output/operation-output';
import { Output } from './output/output';
import { Reports } from './output/reports';
import { presetCommands } from './presets/preset-commands';
import { FileProblems } from './problems/file-problems';
import { showToolProblems } from './problems/tool-problems';
import { noticeMissingListsFile } from './projects/missing-lists-notice';
import { projectCommands } from './projects/project-commands';
import { ProjectFactory } from './projects/project-factory';
import { ProjectRegistry } from './projects/project-registry';
import { SetupPrompt } from './projects/setup-prompt';
import { quickStartCommands } from './quick-start/quick-start-commands';
import { settingsCommands } from './side-bar/settings-commands';
import { shortcutCommands } from './side-bar/shortcut-commands';
import { SideBar } from './side-bar/side-bar';
import { SourceLists } from './source-lists/source-lists';
import { HiddenCommands } from './status-bar/hidden-commands';
import { StatusBar } from './status-bar/status-bar';
import { projectSubstitutions } from './substitutions/project-substitutions';
import { targetCommands } from './targets/target-commands';
import { TaskProvider } from './tasks/task-provider';
import { Testing } from './testing/testing';
import { variantCommands } from './variants/variant-commands';

export interface Workbench {
  readonly api: ApiBackend;
  adapterFor(session: vscode.DebugSession): Promise<vscode.DebugAdapterDescriptor>;
  runCommand(id: CommandId, args: readonly unknown[]): Promise<unknown>;
}

/** Creates the parts and hands each to `context`, which disposes of them. */
export function startWorkbench(context: vscode.ExtensionContext): Workbench {
  const own = <T extends Disposable>(part: T): T => {
    context.subscriptions.push(part);
    return part;
  };
  const life = new AbortController();
  own({ dispose: () => life.abort(new CancelledError()) });
  const host = thisHost(() => vscode.workspace.isTrusted, life.signal);
  const toolbox = createToolbox(host);
  const output = own(new Output(context.logUri.fsPath, host.secrets));
  const notifier = new Notifier(output, host.secrets);
  const kitManager = own(new KitManager(host));
  const factory = own(
    new ProjectFactory({
      host,
      toolbox,
      kitManager,
      log: output,
      state: context.workspaceState,
      storage: context.globalStorageUri,
    }),
  );
  const projects = own(new ProjectRegistry(factory, toolbox.trail, notifier));
  const setupPrompt = new SetupPrompt(kitManager, notifier);
  const preflight = new Preflight(setupPrompt, output, notifier);
  const tasks = own(new TaskProvider(projects, preflight, host.secrets));
  const services = {
    output,
    notifier,
    projects,
    kitManager,
    setupPrompt,
    preflight,
    tasks,
    debuggers: own(new Debuggers()),
  };

  const hidden = new HiddenCommands();
  const statusBar = own(new StatusBar(projects, hidden));
  own(new FileProblems(projects));
  own(new OperationOutput(projects, output));
  own(projects.forEach(showToolProblems));
  own(projects.forEach((project) => showProgress(project, notifier)));
  own(projects.forEach((project) => new AutoConfigure(project, services)));
  own(new IntelliSense(services, context));
  own(new LanguageFeatures(services, factory, toolbox, context));
  void noticeMissingListsFile(services, context.workspaceState);

  const cmakeDebugger = own(new CMakeDebugger(services, factory, toolbox));
  const reports = own(new Reports(host.secrets));
  const testing = own(new Testing(services));
  const handlers: Record<CommandId, Handler> = {
    ...kitCommands(services, factory),
    ...variantCommands(services),
    ...presetCommands(services),
    ...operationCommands(services),
    ...testing.commands,
    ...own(new SideBar(services, testing, context.workspaceState)).commands,
    ...shortcutCommands(),
    ...settingsCommands(context.extension.id, hidden),
    ...targetCommands(services),
    ...own(new CacheEditors(services, context.extensionUri)).commands,
    ...quickStartCommands(services),
    ...explainCommands(services, reports),
    ...own(new MatrixCommand(services, reports)).commands,
    ...exportCommands(services),
    ...own(new SourceLists(services)).commands,
    ...launchCommands(services, own(new LaunchTerminals())),
    ...cmakeDebugger.commands,
    ...launchSubstitutions(services),
    ...projectSubstitutions(services),
    ...projectCommands(services),
    ...maintenanceCommands(services, context),
  };
  return {
    api: own(new ApiBackend(services, testing, hidden)),
    adapterFor: (session) => cmakeDebugger.adapterFor(session),
    async runCommand(id, args) {
      try {
        const result = await handlers[id](...args);
        if (commandDefinitions[id].hasExitCode) statusBar.noteResult(id, result);
        return result;
      } catch (error) {
        // Inside a `${command:…}` in a setting, the failure belongs to the operation that reads the setting.
        if (toolbox.trail.innermost !== undefined) throw error;
        notifier.report(error);
        return commandDefinitions[id].hasExitCode ? DID_NOT_FINISH : null;
      }
    },
  };
}
