import * as vscode from 'vscode';
import type * as api from 'vscode-cmake-tools';
import type { Snapshot } from '../../core/driver/snapshot';
import type { Project } from '../../core/project/project';
import { combine, type Disposable } from '../../core/system/events';
import type { KnownTests } from '../../core/testing/known-tests';
import { TestRun } from '../../core/testing/test-run';
import { type RecipeName, stepsFor } from '../operations/recipes';
import type { Services } from '../services';
import { codeModelOf } from './code-model';
import { resultOf } from './command-result';
import { activePresetOf } from './presets';

/** In the order of the API's `ConfigurationType`. */
const configurationTypes = ['kit', 'configure', 'build'];

/** One project, as the public API describes it. */
export class ApiProject implements api.Project, Disposable {
  private readonly modelChanged = new vscode.EventEmitter<void>();
  private readonly configurationChanged = new vscode.EventEmitter<api.ConfigurationType>();
  readonly onCodeModelChanged = this.modelChanged.event;
  readonly onSelectedConfigurationChanged = this.configurationChanged.event;

  private readonly codeModels = new WeakMap<Snapshot, api.CodeModel.Content>();
  private readonly resources: Disposable;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
    private readonly tests: KnownTests,
  ) {
    const { modes } = project;
    let buildPreset = modes.presets.active('build')?.name;
    this.resources = combine(
      this.modelChanged,
      this.configurationChanged,
      project.onDidChangeModel(() => this.modelChanged.fire()),
      modes.onDidChangeSetup((change) => {
        const before = buildPreset;
        buildPreset = modes.presets.active('build')?.name;
        const preset = change === 'details' && buildPreset !== before ? 'build' : 'configure';
        // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the package gives us its types only
        this.configurationChanged.fire(configurationTypes.indexOf(modes.usesPresets ? preset : 'kit'));
      }),
    );
  }

  get codeModel(): api.CodeModel.Content | undefined {
    const { snapshot } = this.project;
    if (snapshot && !this.codeModels.has(snapshot)) this.codeModels.set(snapshot, codeModelOf(snapshot));
    return snapshot && this.codeModels.get(snapshot);
  }

  get useCMakePresets(): boolean {
    return this.project.modes.usesPresets;
  }

  get configurePreset(): api.ConfigurePreset | undefined {
    return activePresetOf(this.project, 'configure');
  }

  get buildPreset(): api.BuildPreset | undefined {
    return activePresetOf(this.project, 'build');
  }

  get testPreset(): api.TestPreset | undefined {
    return activePresetOf(this.project, 'test');
  }

  get packagePreset(): api.PackagePreset | undefined {
    return activePresetOf(this.project, 'package');
  }

  readonly configureWithResult: api.Project['configureWithResult'] = (token) => this.run('configure', token);
  readonly reconfigureWithResult: api.Project['reconfigureWithResult'] = (token) =>
    this.run('cleanConfigure', token);
  readonly buildWithResult: api.Project['buildWithResult'] = (targets, token) =>
    this.run('build', token, targets);
  readonly installWithResult: api.Project['installWithResult'] = (token) => this.run('install', token);
  readonly cleanWithResult: api.Project['cleanWithResult'] = (token) => this.run('clean', token);

  readonly configure = (): Promise<void> => this.succeed('configure');
  readonly reconfigure = (): Promise<void> => this.succeed('cleanConfigure');
  readonly build = (targets?: string[]): Promise<void> => this.succeed('build', targets);
  readonly install = (): Promise<void> => this.succeed('install');
  readonly clean = (): Promise<void> => this.succeed('clean');

  ctestWithResult(names?: string[], token?: vscode.CancellationToken): Promise<api.CommandResult> {
    if (!names?.length) return this.run('test', token);
    const wanted = new Set(names);
    return resultOf(this.project, this.services, token, (signal) =>
      new TestRun(this.tests, undefined, { signal }).run(({ name }) => wanted.has(name)),
    );
  }

  getBuildDirectory(): Promise<string | undefined> {
    return this.project.locate().then(
      ({ buildDirectory }) => buildDirectory,
      () => undefined,
    );
  }

  async getActiveBuildType(): Promise<string | undefined> {
    return (await this.project.modes.decide()).buildType().catch(() => undefined);
  }

  async listBuildTargets(): Promise<string[] | undefined> {
    const snapshot = await this.project.loadModel().catch(() => undefined);
    return snapshot && ['all', ...snapshot.targets.map(({ name }) => name)];
  }

  async listTests(): Promise<string[] | undefined> {
    await this.tests.refresh();
    return this.project.snapshot && this.tests.tests.map(({ name }) => name);
  }

  dispose(): void {
    this.resources.dispose();
  }

  private run(
    recipe: RecipeName,
    token?: vscode.CancellationToken,
    targets?: readonly string[],
  ): Promise<api.CommandResult> {
    const { project } = this;
    return resultOf(project, this.services, token, (signal) =>
      project.run({ steps: stepsFor(recipe, project, targets), signal }),
    );
  }

  /** The methods without a result have no other way to tell of a failure than to reject. */
  private async succeed(recipe: RecipeName, targets?: readonly string[]): Promise<void> {
    const { exitCode } = await this.run(recipe, undefined, targets);
    if (exitCode !== 0)
      throw new Error(`CMake failed with exit code ${exitCode}. See the CMake/Build output.`);
  }
}
