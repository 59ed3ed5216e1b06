import * as vscode from 'vscode';
import { KitManager } from '../core/kits/kit-manager';
import { DID_NOT_FINISH } from '../core/project/job';
import { createToolbox } from '../core/setup/toolbox';
import { thisHost } from '../core/system/host';
import type { Disposable } from '../core/system/events';
import { commandDefinitions, type CommandId, type Handler } from './commands/catalog';
import { CMakeDebugger } from './cmake-debugger/cmake-debugger';
import { Debuggers } from './debugging/debuggers';
import { kitCommands } from './kits/kit-commands';
import { SetupPrompt } from './projects/setup-prompt';
import { launchCommands } from './launching/launch-commands';
import { LaunchTerminals } from './launching/launch-terminals';
import { maintenanceCommands } from './maintenance/maintenance-commands';
import { AutoConfigure } from './operations/auto-configure';
import { operationCommands } from './operations/operation-commands';
import { Preflight } from './operations/preflight';
import { showProgress } from './operations/progress-notification';
import { Notifier } from './output/notifier';
import { OperationOutput } from './output/operation-output';
import { Output } from './output/output';
import { presetCommands } from './presets/preset-commands';
import { FileProblems } from './problems/file-problems';
import { ToolProblems } from './problems/tool-problems';
import { noticeMissingListsFile } from './projects/missing-lists-notice';
import { projectCommands } from './projects/project-commands';
import { ProjectFactory } from './projects/project-factory';
import { ProjectRegistry } from './projects/project-registry';
import { StatusBar } from './status-bar/status-bar';
import { launchSubstitutions } from './substitutions/launch-substitutions';
import { projectSubstitutions } from './substitutions/project-substitutions';
import { targetCommands } from './targets/target-commands';
import { TaskProvider } from './tasks/task-provider';
import { Testing } from './testing/testing';
import { variantCommands } from './variants/variant-commands';

export interface Workbench {
  adapterFor(session: vscode.DebugSession): Promise<vscode.DebugAdapterDescriptor>;
  runCommand(id: CommandId, args: readonly unknown[]): Promise<unknown>;
}

/** Creates the parts and hands each to `context`, which disposes of them. */
export function startWorkbench(context: vscode.ExtensionContext): Workbench {
  const own = <T extends Disposable>(part: T): T => {
    context.subscriptions.push(part);
    return part;
  };
  const host = thisHost(() => vscode.workspace.isTrusted);
  const toolbox = createToolbox(host);
  const output = own(new Output(context.logUri.fsPath));
  const notifier = new Notifier(output);
  const kitManager = own(new KitManager(host));
  const factory = new ProjectFactory({
    host,
    toolbox,
    kitManager,
    log: output,
    state: context.workspaceState,
  });
  const projects = own(new ProjectRegistry(factory, toolbox.trail, notifier));
  const setupPrompt = new SetupPrompt(kitManager, notifier);
  const preflight = new Preflight(setupPrompt, output);
  const tasks = own(new TaskProvider(projects, preflight));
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

  own(new StatusBar(projects));
  own(new FileProblems(projects));
  own(new OperationOutput(projects, output));
  own(projects.forEach((project) => new ToolProblems(project)));
  own(projects.forEach(showProgress));
  own(projects.forEach((project) => new AutoConfigure(project, services)));
  void noticeMissingListsFile(services, context.workspaceState);

  const cmakeDebugger = own(new CMakeDebugger(services, factory, toolbox));
  const handlers: Record<CommandId, Handler> = {
    ...kitCommands(services, factory),
    ...variantCommands(services),
    ...presetCommands(services),
    ...operationCommands(services),
    ...own(new Testing(services)).commands,
    ...targetCommands(services),
    ...launchCommands(services, own(new LaunchTerminals())),
    ...cmakeDebugger.commands,
    ...launchSubstitutions(services),
    ...projectSubstitutions(services),
    ...projectCommands(services),
    ...maintenanceCommands(services, context.workspaceState),
  };
  return {
    adapterFor: (session) => cmakeDebugger.adapterFor(session),
    async runCommand(id, args) {
      try {
        return await handlers[id](...args);
      } catch (error) {
        // Inside a `${command:…}` in a setting, the failure belongs to the operation that reads the setting.
        if (toolbox.trail.innermost !== undefined) throw error;
        notifier.report(error);
        return commandDefinitions[id].hasExitCode ? DID_NOT_FINISH : null;
      }
    },
  };
}
