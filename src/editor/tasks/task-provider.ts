import path from 'node:path';
import * as vscode from 'vscode';
import { check } from '../../core/documents/validation';
import type { Step } from '../../core/project/job';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import type { Secrets } from '../../core/system/secrets';
import { targetsArgument, textArgument } from '../commands/arguments';
import type { Preflight } from '../operations/preflight';
import { stepsFor } from '../operations/recipes';
import { workflowSteps } from '../presets/workflow-steps';
import type { ProjectRegistry } from '../projects/project-registry';
import { workspaceFolderOf } from '../projects/workspace-folder';
import { runTask } from './run-task';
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
  /** VS Code would ask what to do about a second run of the same task. */
  private readonly builds = new Map<string, Promise<number>>();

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
      const hasPresets = projects.some(({ modes }) => modes.usesPresets);
      const commands =
        projects.length > 0 ? taskCommands.filter((command) => hasPresets || command !== 'workflow') : [];
      return commands.map((command) => this.create({ type: TASK_TYPE, command }, folder, taskNames[command]));
    });
  }

  resolveTask({ definition, scope, name }: vscode.Task): vscode.Task {
    return this.create(definition, scope ?? vscode.TaskScope.Workspace, name);
  }

  /** For `cmake.buildTask`: the build task of tasks.json that has these targets, or else a plain one. */
  build(project: Project, targets: readonly string[]): Promise<number> {
    const key = JSON.stringify([project.sourceDirectory, targets]);
    const running =
      this.builds.get(key) ?? this.runBuild(project, targets).finally(() => this.builds.delete(key));
    this.builds.set(key, running);
    return running;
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
          const task = checked(resolved);
          const target =
            project ?? (await this.projects.resolve(typeof scope === 'object' ? scope : undefined));
          const cwd = task.options?.cwd && path.resolve(target.workspace.folder.path, task.options.cwd);
          const terminal = { write, cwd: textArgument(cwd), environment: task.options?.environment };
          return target.run({
            steps: await this.stepsOf(task, target),
            terminal,
            signal,
            mayComeFromTask: !project,
          });
        }),
      ),
    );
    // No problem matcher is needed, and an empty list keeps VS Code from asking for one.
    return Object.assign(new vscode.Task(definition, scope, name, SOURCE, execution, []), {
      group: groups[String(definition.command)],
    });
  }

  private async stepsOf(
    { command, targets, preset }: CMakeTaskDefinition,
    project: Project,
  ): Promise<Step[]> {
    const name = textArgument(preset);
    if (command === 'workflow') return workflowSteps(project, name);
    const isPinned = name !== undefined && (await project.modes.decide()) === project.modes.presets;
    if (!isPinned) await this.preflight.prepare(project);

    // A named preset says for itself what it builds.
    const steps = stepsFor(command, project, targetsArgument(targets) ?? (isPinned ? [] : undefined));
    const presets = {
      [command === 'configure' || command === 'test' || command === 'package' ? command : 'build']: name,
    };
    return isPinned ? steps.map((step) => ({ ...step, presets })) : steps;
  }
}

function checked(definition: vscode.TaskDefinition): CMakeTaskDefinition {
  const result = check(taskSchema, definition);
  if (!result.mistakes) return result.value;
  throw new UserError(
    result.mistakes
      .map(({ path: place, complaint }) => `"${place.join('.')}" of this task ${complaint}.`)
      .join(' '),
  );
}
