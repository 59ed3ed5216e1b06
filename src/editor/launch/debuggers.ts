import * as vscode from 'vscode';
import { isObject } from '../../core/documents/validation';
import {
  chooseDebugger,
  debugConfigurationOf,
  type DebuggerChoice,
  OWN_DEBUG_TYPE,
} from '../../core/launch/debugger-choice';
import { DebuggerSearch } from '../../core/launch/debugger-search';
import type { Launch } from '../../core/launch/launch';
import type { Project } from '../../core/project/project';
import { openSetting, UserError } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import { workspaceFolderOf } from '../projects/project-factory';
import { type RunningSession, type SessionOptions, startSession } from './debug-session';

/** The key of a debug configuration that says which of the adapters below is its own. */
const ADAPTER_KEY = '__cmakeAdapter';

interface DebugOptions extends SessionOptions {
  /** To be used as it is, in place of a detected debugger. */
  readonly configuration?: vscode.DebugConfiguration;
}

/** Debugs programs with whatever fits and is installed. Where no extension does, it starts the adapter itself. */
export class Debuggers implements Disposable {
  /** The last adapter of each launch. It outlives its session, because Restart asks for it again. */
  private readonly adapters = new Map<unknown, vscode.DebugAdapterExecutable>();
  private readonly registration = vscode.debug.registerDebugAdapterDescriptorFactory(OWN_DEBUG_TYPE, {
    createDebugAdapterDescriptor: ({ configuration }) => {
      const adapter = this.adapters.get(configuration[ADAPTER_KEY]);
      if (adapter) return adapter;
      throw new UserError(
        `The debug type ${OWN_DEBUG_TYPE} is not for launch.json. Run "CMake: Debug" instead.`,
      );
    },
  });

  async debug(project: Project, launch: Launch, options: DebugOptions = {}): Promise<RunningSession> {
    const configuration = options.configuration ?? (await this.configurationFor(project, launch));
    project.workspace.log.info(`Debugging ${launch.program} with ${configuration.type}.`);
    return startSession(workspaceFolderOf(project), configuration, options);
  }

  dispose(): void {
    this.registration.dispose();
  }

  private async configurationFor(project: Project, launch: Launch): Promise<vscode.DebugConfiguration> {
    const { host } = project.workspace;
    const { type, stopAtEntry = false, ...written } = project.workspace.settings().get('debugConfig');
    const choice = await debuggerFor(project, launch, type, written.miDebuggerPath !== undefined);
    // These three are part of the launch already.
    const overrides = Object.entries(written).filter(
      ([key]) => !['args', 'cwd', 'environment'].includes(key),
    );
    const configuration = {
      ...debugConfigurationOf(launch, choice, host.environment, stopAtEntry),
      ...Object.fromEntries(overrides),
    };
    if (choice.adapter) {
      const { command, args } = choice.adapter;
      const options = { cwd: launch.cwd, env: launch.environment.toRecord() };
      this.adapters.set(launch.name, new vscode.DebugAdapterExecutable(command, [...args], options));
      configuration[ADAPTER_KEY] = launch.name;
    }
    return configuration as vscode.DebugConfiguration;
  }
}

async function debuggerFor(
  project: Project,
  launch: Launch,
  type: string | undefined,
  namesGdb: boolean,
): Promise<DebuggerChoice> {
  const { host } = project.workspace;
  const installedTypes = installedDebugTypes();
  if (type !== undefined && !installedTypes.has(type)) {
    throw new UserError(
      `cmake.debugConfig names the debug type "${type}", but no enabled extension offers it. Install one, or remove "type".`,
      openSetting('cmake.debugConfig'),
    );
  }
  if (type !== undefined && type !== OWN_DEBUG_TYPE) return { type };
  if (type === undefined && namesGdb && installedTypes.has('cppdbg')) return { type: 'cppdbg' };

  const { compiler } =
    project.snapshot?.toolchains.find(({ language }) => language === 'CXX' || language === 'C') ?? {};
  const search = new DebuggerSearch(host, launch.environment, compiler);
  return chooseDebugger({
    platform: host.platform,
    compiler,
    search,
    installedTypes: type ? new Set() : installedTypes,
  });
}

function installedDebugTypes(): Set<string> {
  const debuggers = vscode.extensions.all.flatMap(({ packageJSON }): unknown => {
    const manifest: unknown = packageJSON;
    return isObject(manifest) && isObject(manifest.contributes) ? manifest.contributes.debuggers : [];
  });
  return new Set(
    debuggers.flatMap((entry) => (isObject(entry) && typeof entry.type === 'string' ? [entry.type] : [])),
  );
}
