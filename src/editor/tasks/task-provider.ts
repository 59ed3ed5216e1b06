import path from 'node:path';
import * as vscode from 'vscode';
import { checkOrThrow } from '../../core/documents/validation';
import type { Project, RunOptions } from '../../core/project/project';
import { Sequence } from '../../core/system/async';
import type { Disposable } from '../../core/system/events';
import type { Secrets } from '../../core/system/secrets';
import { targetsArgument, textArgument } from '../commands/calls';
import { chooseWorkflow } from '../presets/preset-pickers';
import type { Preflight } from '../projects/preflight';
import { workspaceFolderOf } from '../projects/project-factory';
import type { ProjectRegistry } from '../projects/project-registry';
import { runTask } from '../projects/run-task';
import { type CMakeTaskDefinition, TASK_TYPE, taskCommands, taskNames, taskSchema } from './task-definition';
import { TaskTerminal } from './task-terminal';

const SOURCE = 'CMake';
const groups: Partial<Record<string, vscode.TaskGroup>> = {
  build: vscode.TaskGroup.Build,
  test: vscode.TaskGroup.Test,
  clean: vscode.TaskGroup.Clean,
  cleanRebuild: vscode.TaskGroup.Rebuild,
};

/** The `cmake` task type. A task goes through the project's queue like any operation, and fills Problems. */
export class TaskProvider implements vscode.TaskProvider, Disposable {
  private readonly registration = vscode.tasks.registerTaskProvider(TASK_TYPE, this);
  /** VS Code would ask what to do about a second run of the same task, so it waits for the first. */
  private readonly builds = new Map<string, { readonly turns: Sequence; waiting?: Promise<number> }>();

  constructor(
    private readonly projects: ProjectRegistry,
    private readonly preflight: Preflight,
    private readonly secrets: Secrets,
  ) {}

  async provideTasks(): Promise<vscode.Task[]> {
    await this.projects.whenReady();
    return (vscode.workspace.workspaceFolders ?? []).flatMap((folder) => {
      const projects = this.projects.usable.filter(
        ({ workspace }) => workspace.folder.path === folder.uri.fsPath,
      );
      const hasWorkflows = projects.some(({ modes }) => modes.current.choice('workflow'));
      const commands =
        projects.length > 0 ? taskCommands.filter((command) => hasWorkflows || command !== 'workflow') : [];
      return commands.map((command) => this.create({ type: TASK_TYPE, command }, folder, taskNames[command]));
    });
  }

  resolveTask({ definition, scope, name }: vscode.Task): vscode.Task {
    return this.create(definition, scope ?? vscode.TaskScope.Workspace, name);
  }

  /** For `cmake.buildTask`: the build task of tasks.json that has these targets, or else a plain one. */
  build(project: Project, targets: readonly string[]): Promise<number> {
    const key = JSON.stringify([project.sourceDirectory, targets]);
    const same = this.builds.get(key) ?? { turns: new Sequence() };
    this.builds.set(key, same);
    const { nextCancel } = project;
    // As in the project's queue, requests share a build only until it starts.
    return (same.waiting ??= same.turns.run(async () => {
      await new Promise(setImmediate);
      same.waiting = undefined;
      nextCancel.throwIfAborted();
      return this.runBuild(project, targets);
    }));
  }

  dispose(): void {
    this.registration.dispose();
  }

  private async runBuild(project: Project, targets: readonly string[]): Promise<number> {
    const folder = workspaceFolderOf(project);
    const wanted = targets.length > 0 ? targets : project.modes.current.defaultTargets;
    const written = vscode.workspace.getConfiguration('tasks', folder).get<unknown[]>('tasks') ?? [];
    const own = written
      .flatMap((task) => taskSchema.extend({ type: taskSchema.shape.label }).safeParse(task).data ?? [])
      .find(
        (task) =>
          task.type === TASK_TYPE &&
          task.command === 'build' &&
          String(task.targets ?? wanted) === String(wanted),
      );
    const definition = { type: TASK_TYPE, command: 'build', targets, options: own?.options };
    const task = this.create(
      definition,
      folder ?? vscode.TaskScope.Workspace,
      own?.label ?? `build ${wanted.join(' ')}`,
      project,
    );
    return runTask(task, project.lifetime);
  }

  private create(
    definition: vscode.TaskDefinition,
    scope: vscode.WorkspaceFolder | vscode.TaskScope,
    name: string,
    project?: Project,
  ): vscode.Task {
    const execution = new vscode.CustomExecution((resolved) =>
      Promise.resolve(
        new TaskTerminal(this.secrets, async (write, signal) => {
          const task = checkOrThrow(taskSchema, resolved, (place) => `"${place.join('.')}" of this task`);
          const target =
            project ?? (await this.projects.resolve(typeof scope === 'object' ? scope : undefined));
          const cwd = task.options?.cwd && path.resolve(target.workspace.folder.path, task.options.cwd);
          const terminal = { write, cwd: textArgument(cwd), environment: task.options?.environment };
          return this.perform(task, target, { terminal, signal, mayComeFromTask: !project });
        }),
      ),
    );
    // No problem matcher is needed, and an empty list keeps VS Code from asking for one.
    return Object.assign(new vscode.Task(definition, scope, name, SOURCE, execution, []), {
      group: groups[String(definition.command)],
    });
  }

  private async perform(
    { command, targets: written, preset }: CMakeTaskDefinition,
    project: Project,
    given: RunOptions,
  ): Promise<number> {
    const name = textArgument(preset);
    if (command === 'workflow') return project.workflow(await chooseWorkflow(project, name), given);
    const kind = command === 'configure' || command === 'test' || command === 'package' ? command : 'build';
    const combination =
      name === undefined ? undefined : await project.modes.combinationForTask({ [kind]: name });
    if (!combination) await this.preflight.prepare(project);

    const options = { ...given, combination };
    // A named preset says for itself what it builds.
    const targets = targetsArgument(written) ?? (combination ? [] : project.buildTargets);
    switch (command) {
      case 'configure':
        return project.configure('nothing', options);
      case 'build':
        return project.build(targets, options);
      case 'cleanRebuild':
        return project.rebuild(targets, options);
      default:
        return project[command](options);
    }
  }
}
