import path from 'node:path';
import type { Kit } from '../kits/kit';
import { withKitEnvironment } from '../kits/kit-environment';
import { identifyKit, kitVariables } from '../kits/kit-variables';
import { defineArgument, mergeAssignments } from '../settings/cache-entries';
import { settingDefinitions } from '../settings/definitions';
import { expand, expandAll, extendScope, type Scope } from '../settings/expansion';
import {
  type EnvironmentSetting,
  environmentSettings,
  LayeredEnvironment,
} from '../settings/layered-environment';
import { lazy } from '../settings/lazy';
import { settingOrigin, within } from '../settings/origin';
import type { Settings } from '../settings/settings';
import { toCMakePath } from '../system/files';
import { findProgram } from '../system/programs';
import { keysOf, labelOf, type Variant } from '../variants/variant';
import { jobLimit, parallelArguments, writtenBuildArguments } from './build-arguments';
import type { BuildLocation, BuildSetup, Companion, CompanionCall, SetupRequest } from './build-setup';
import type { CMakeProgram } from './cmake-program';
import { companionCalls, keepingTestName, writtenCompanion } from './companions';
import { writtenConfigureArguments, writtenShell } from './configure-arguments';
import { type Generator, generatorArguments, isMultiConfig } from './generator';
import { whyUnavailable } from './generator-availability';
import { generatorDemands } from './generator-demands';
import { type GeneratorChoice, resolveGenerator } from './generator-resolver';
import { buildTypeOf, kitCacheAssignments } from './kit-cache-entries';
import { type ProjectContext, projectScope } from './project-context';
import { digestToolchainEnvironment } from './toolchain-environment';

interface KitInputs extends ProjectContext {
  readonly kit: Kit;
  readonly variant: Variant;
}

/** One pass from kit, variant and settings to a `BuildSetup`. Each part is worked out when first needed. */
export class KitResolution {
  private readonly settings: Settings;
  private readonly scope: Scope;

  constructor(
    private readonly inputs: KitInputs,
    private readonly request: SetupRequest,
  ) {
    const { workspace, kit, variant } = inputs;
    this.settings = workspace.settings();
    this.scope = extendScope(projectScope(inputs, request.signal), {
      variables: {
        ...kitVariables(kit, workspace.host, this.kitIdentity),
        buildType: () => buildTypeOf(variant) ?? 'Unspecified',
        generator: async () => (await this.generator()).value.name,
      },
      kinds: {
        variant: (option) => new Map(Object.entries(keysOf(variant))).get(option) ?? '',
        env: async (name) => (await (await this.configureEnvironment()).get(name)) ?? '',
      },
    });
  }

  async location(): Promise<BuildLocation> {
    return { buildDirectory: await this.buildDirectory(), buildType: buildTypeOf(this.inputs.variant) };
  }

  async setup(): Promise<BuildSetup> {
    const { settings, scope } = this;
    const { workspace, sourceDirectory, kit, variant } = this.inputs;
    const { platform } = workspace.host;
    const cmake = await this.cmake();
    const location = await this.location();
    const generator = await this.generator();

    const written = await writtenConfigureArguments(settings, scope, sourceDirectory);
    const cacheInputs = { settings, kit, variant, platform, isMultiConfig: isMultiConfig(generator.value) };
    const assignments = await kitCacheAssignments(cacheInputs, scope);
    const args = [
      ...written.args,
      ...[...mergeAssignments(assignments)].map(([name, { value }]) => defineArgument(name, value)),
      ...['-S', toCMakePath(sourceDirectory, platform), '-B', toCMakePath(location.buildDirectory, platform)],
      ...generatorArguments(generator.value),
      // A kit names compilers for languages that the project may not use.
      '--no-warn-unused-cli',
    ];
    return {
      ...location,
      selection: { kit: kit.name, variant: labelOf(variant) },
      cmake,
      shell: await writtenShell(settings, scope),
      sourceDirectory,
      generator,
      cache: mergeAssignments([...written.assignments, ...assignments]),
      toolchainEnvironment: toolchainEnvironmentOf(kit),
      configure: {
        args,
        extraArgs: written.args,
        environment: await (await this.configureEnvironment()).trace(),
      },
      build: await this.buildStep(location, generator.value),
      companions: await companionCalls(this.request, (companion) =>
        this.companionStep(companion, cmake, location),
      ),
    };
  }

  private async buildStep(
    { buildDirectory, buildType }: BuildLocation,
    generator: Generator,
  ): Promise<BuildSetup['build']> {
    const layers = await this.environmentFor('buildEnvironment');
    const environment = await layers.trace();
    const { args, toolArgs } = await writtenBuildArguments(this.settings, layers.scope(this.scope));
    const jobs = parallelArguments(
      this.inputs.jobs ?? this.settings.get('parallelJobs'),
      generator,
      environment.variables,
    );
    const config = buildType ? ['--config', buildType] : [];
    return {
      args: [
        '--build',
        buildDirectory,
        ...config,
        ...jobs,
        ...args,
        ...(args.length > 0 ? jobLimit(this.inputs.jobs) : []),
      ],
      defaultTargets: ['all'],
      toolArgs,
      environment,
    };
  }

  private async companionStep(
    companion: Companion,
    cmake: CMakeProgram,
    { buildDirectory }: BuildLocation,
  ): Promise<CompanionCall> {
    const { settings } = this;
    const layers = await this.environmentFor(environmentSettings[companion]);
    const scope = layers.scope(this.scope);
    const environment = await layers.trace();
    const defaults = companion === 'test' ? settings.get('ctestDefaultArgs') : [];
    const written = await writtenCompanion(
      companion,
      cmake,
      { spelledOut: await expandAll(defaults, keepingTestName(scope)) },
      { ...this.inputs, settings, scope, environment: environment.variables },
    );
    return { ...written, cwd: buildDirectory, environment, needsConfiguration: true };
  }

  private readonly kitEnvironment = lazy("The kit's environment", async () => {
    const { workspace, toolbox, kit } = this.inputs;
    const inherited = new LayeredEnvironment(workspace.host.environment);
    if (this.settings.get('ignoreKitEnv')) return inherited;
    return withKitEnvironment(inherited, kit, {
      workspace,
      scope: this.scope,
      scripts: toolbox.scripts,
      signal: this.request.signal,
    });
  });

  private readonly sharedEnvironment = lazy('The environment', async () => {
    const layer = { origin: settingOrigin('environment'), variables: this.settings.get('environment') };
    return (await this.kitEnvironment()).withWritten(layer, this.scope);
  });

  private readonly configureEnvironment = lazy('The environment', () =>
    this.environmentFor('configureEnvironment'),
  );

  private async environmentFor(step: EnvironmentSetting): Promise<LayeredEnvironment> {
    const layers = [
      { origin: settingOrigin(step), variables: this.settings.get(step) },
      ...this.inputs.variant.map((choice) => ({
        origin: within(choice.origin, 'env'),
        variables: choice.env ?? {},
      })),
    ];
    return layers.reduce(
      (below, layer) => below.withWritten(layer, this.scope),
      await this.sharedEnvironment(),
    );
  }

  private readonly kitIdentity = lazy("The kit's compiler", async () => {
    const {
      workspace: { host },
      kit,
    } = this.inputs;
    const written = kit.compilers?.C ?? kit.compilers?.CXX;
    const name = written && (await expand(written, this.scope));
    // The kit's environment may itself use ${buildKitVendor}, so it is asked for only to find a bare name.
    const environment =
      !name || path.isAbsolute(name)
        ? host.environment
        : await (await this.kitEnvironment()).forFindingPrograms();
    return identifyKit(kit, name && (await findProgram(name, environment)), host, environment);
  });

  private readonly cmake = lazy('cmake.cmakePath', async () => {
    const { workspace, toolbox } = this.inputs;
    const written = await expand(this.settings.get('cmakePath'), this.scope);
    const environment = await (await this.configureEnvironment()).forFindingPrograms();
    return toolbox.cmakes.locate(written, workspace.folder.path, environment);
  });

  private readonly buildDirectory = lazy('cmake.buildDirectory', async () => {
    // The cache that could decide the generator lies in the very directory that is being named.
    const generator = async (): Promise<string> => (await this.chooseGenerator(undefined)).value.name;
    if (this.inputs.buildDirectory !== undefined) return this.inputs.buildDirectory;
    const setting = this.settings.get('buildDirectory');
    // Projects that share a folder cannot share its default build directory.
    const wouldCollide = this.inputs.hasSiblings && setting === settingDefinitions.buildDirectory.default;
    const written = await expand(
      wouldCollide ? '${sourceDirectory}/build' : setting,
      extendScope(this.scope, { variables: { generator } }),
    );
    return path.resolve(this.inputs.workspace.folder.path, written);
  });

  private readonly generator = lazy('The generator', async () =>
    this.chooseGenerator(await this.request.keptGenerator(await this.buildDirectory())),
  );

  private async chooseGenerator(cached: Generator | undefined): Promise<GeneratorChoice> {
    const { settings } = this;
    const {
      workspace: { host },
      kit,
      variant,
    } = this.inputs;
    const cmake = await this.cmake();
    const environment = await (await this.configureEnvironment()).forFindingPrograms();
    return resolveGenerator(
      {
        demands: generatorDemands(settings, variant),
        cached,
        preferred: [...settings.get('preferredGenerators'), settings.get('preferredGenerator')].flat(),
        ofKit: kit.preferredGenerator && {
          value: kit.preferredGenerator,
          origin: within(kit.origin, 'preferredGenerator'),
        },
      },
      {
        platform: host.platform,
        cmake,
        whyUnavailable: (name) => whyUnavailable(name, cmake, host, environment),
      },
    );
  }
}

function toolchainEnvironmentOf(kit: Kit): string {
  const visualStudio = kit.visualStudio && [
    kit.visualStudio,
    kit.visualStudioArchitecture,
    kit.preferredGenerator,
    kit.visualStudioArguments,
  ];
  return digestToolchainEnvironment(
    visualStudio,
    kit.environmentSetupScript,
    (name) => kit.environmentVariables?.[name],
  );
}
