import fs from 'node:fs/promises';
import path from 'node:path';
import { type OutputReader, type ParseOptions, ProblemLedger } from '../problems/problem-ledger';
import type { Workspace } from '../settings/workspace';
import {
  buildInvocation,
  type BuildSetup,
  type Companion,
  companionInvocation,
  companionOf,
  configureInvocation,
} from '../setup/build-setup';
import type { CMakeProgram } from '../setup/cmake-program';
import { describeGenerator } from '../setup/generator';
import { messageOf, openSetting, systemCodeOf, UserError } from '../system/errors';
import type { Disposable } from '../system/events';
import { isFile } from '../system/files';
import { readCacheFile, sourceDirectoryOf } from './cache-file';
import { compileInvocation } from './compile-commands';
import type { ConfigurePlan } from './configure-plan';
import { recordOf, writeRecord } from './configure-record';
import { deleteCache, emptyBuildDirectory } from './deletion';
import { replyDirectoryOf, writeQuery } from './file-api/query';
import { ModelLoader } from './model-loader';
import { whyStale } from './staleness';
import { type RunContext, ToolRunner } from './tool-runner';

export interface Verdict {
  readonly reconfigures: boolean;
  /** To follow "because". */
  readonly reason: string;
}

/** Takes part in one configure, as the CMake debugger does. */
export interface ConfigureWatcher {
  /** Asked before anything is deleted, so it may still refuse. */
  readonly argumentsFor: (cmake: CMakeProgram) => readonly string[];
  readonly onLines: (lines: readonly string[]) => void;
}

/** Runs CMake for one source directory and keeps what it reports. Its caller runs one thing at a time. */
export class CMakeDriver implements Disposable {
  readonly model: ModelLoader;
  readonly runner: ToolRunner;
  /** Where the problems of builds come from. */
  private builtDirectory: string | undefined;
  /** A file saved while CMake runs is older than the reply, though CMake may not have seen it. */
  private savedSinceConfigureBegan = new Set<string>();
  private isConfiguring = false;

  constructor(
    private readonly workspace: Workspace,
    sourceDirectory: string,
    readonly problems = new ProblemLedger(),
  ) {
    this.model = new ModelLoader(sourceDirectory, workspace.log);
    this.runner = new ToolRunner(workspace);
  }

  noteSaved(file: string): void {
    if (this.isConfiguring) this.savedSinceConfigureBegan.add(file);
  }

  /** Whether a build would have to run CMake first. */
  async verdictOn(plan: ConfigurePlan): Promise<Verdict> {
    const reply = await this.model.load(plan.setup);
    const missed = this.model.snapshot?.inputs.find((file) => this.savedSinceConfigureBegan.has(file));
    const reason =
      plan.deletionReason ??
      (await whyStale(plan.setup, plan, reply)) ??
      (missed && `${path.basename(missed)} was saved during the last configure`);
    if (reason === undefined)
      return { reconfigures: false, reason: `${plan.setup.buildDirectory} is up to date` };
    const isSkipped =
      plan.cache !== undefined && this.workspace.settings().get('skipConfigureIfCachePresent');
    return {
      reconfigures: !isSkipped,
      reason: isSkipped ? `cmake.skipConfigureIfCachePresent is on, though ${reason}` : reason,
    };
  }

  async configure(plan: ConfigurePlan, context: RunContext, watcher?: ConfigureWatcher): Promise<number> {
    const { setup } = plan;
    const { log } = this.workspace;
    context.signal.throwIfAborted();
    const args = [...plan.args, ...(watcher?.argumentsFor(setup.cmake) ?? [])];
    await explainingFileErrors(setup, () => this.prepare(plan));
    for (const { value, reason } of setup.generator.unavailable)
      log.info(`Not using ${value.name}: ${reason}.`);
    log.info(
      `The generator is ${describeGenerator(setup.generator.value)}, from ${setup.generator.origin.label}.`,
    );

    this.savedSinceConfigureBegan = new Set();
    this.isConfiguring = true;
    const invocation = configureInvocation(setup, args);
    const exitCode = await this.runner
      .run(
        {
          activity: 'Configuring',
          onLines: watcher?.onLines,
          notes: [...(setup.configure.notes ?? []), ...plan.notes],
          setup,
          invocation,
          beginReading: (options) => this.problems.beginConfigure(options),
        },
        context,
      )
      .finally(() => (this.isConfiguring = false));
    if (exitCode !== 0) return exitCode;

    const reply = await this.model.load(setup);
    // CMake reports success even when a full disk has cut its files short.
    if (reply === 'damaged' || (await hasIncompleteCache(setup))) {
      throw new UserError(
        `CMake left incomplete files in ${setup.buildDirectory}. Check the free space there, then delete the cache and reconfigure.`,
        { kind: 'cleanConfigure' },
      );
    }
    await explainingFileErrors(setup, () => writeRecord(setup.buildDirectory, recordOf(setup, true)));
    if (reply === 'missing') {
      log.warn(
        `CMake left no description of the project in ${setup.buildDirectory}, so its targets are unknown.`,
      );
    }
    return 0;
  }

  async build(setup: BuildSetup, targets: readonly string[], context: RunContext): Promise<number> {
    this.forgetProblemsUnlessFrom(setup.buildDirectory);
    const isParsed = this.workspace.settings().get('parseBuildDiagnostics');
    if (!isParsed) this.problems.clearBuild();
    const isCleaning = targets.includes('clean');
    const exitCode = await this.runner.run(
      {
        activity: isCleaning ? 'Cleaning' : 'Building',
        setup,
        invocation: buildInvocation(setup, targets),
        notes: setup.build.notes,
        beginReading: (options) =>
          this.problems.beginBuild(isParsed ? options : { ...options, parsers: [], matchers: [] }),
      },
      context,
    );
    if (isCleaning && exitCode === 0) this.problems.clearBuild();
    // The build tool may have run CMake again.
    await this.model.load(setup);
    return exitCode;
  }

  install(setup: BuildSetup, context: RunContext): Promise<number> {
    if (this.model.snapshot?.hasInstallRules !== false) return this.build(setup, ['install'], context);
    throw new UserError('This project installs nothing. Add an install() rule to its CMakeLists.txt.');
  }

  /** Compiles one file with the command of the compilation database. */
  async compile(setup: BuildSetup, file: string, context: RunContext): Promise<number> {
    this.forgetProblemsUnlessFrom(setup.buildDirectory);
    const { invocation, output } = await compileInvocation(setup, file, this.model.snapshot?.configuration);
    if (output) await fs.mkdir(path.dirname(output), { recursive: true });
    const beginReading = (options: ParseOptions): OutputReader => {
      const reader = this.problems.beginBuild(options);
      // The line with which a build tool would announce it, so that the file's earlier warnings are replaced.
      if (output)
        reader.read([`[1/1] Building CXX object ${path.relative(setup.buildDirectory, output)}`], 'stdout');
      return reader;
    };
    return this.runner.run({ activity: 'Compiling', setup, invocation, beginReading }, context);
  }

  /** Runs CTest or CPack. */
  async runCompanion(setup: BuildSetup, companion: Companion, context: RunContext): Promise<number> {
    const { notes, args } = companionOf(setup, companion);
    const hasOwnConfig = args.some((arg) => /^--(config|preset)\b/.test(arg));
    if (
      companion === 'package' &&
      !hasOwnConfig &&
      !(await isFile(path.join(setup.buildDirectory, 'CPackConfig.cmake')))
    ) {
      throw new UserError(
        'This project has nothing for CPack to do. Add include(CPack) to its CMakeLists.txt.',
      );
    }
    const invocation = companionInvocation(setup, companion, this.model.snapshot?.configuration);
    return this.runner.run(
      { activity: companion === 'test' ? 'Testing' : 'Packaging', setup, invocation, notes },
      context,
    );
  }

  dispose(): void {
    this.model.dispose();
  }

  private async prepare({ setup, deletion, record }: ConfigurePlan): Promise<void> {
    const { buildDirectory, sourceDirectory } = setup;
    const { host, log } = this.workspace;
    if (deletion === 'directory') {
      const workspaceFolders = this.workspace.allFolders().map((folder) => folder.path);
      await emptyBuildDirectory(buildDirectory, { sourceDirectory, workspaceFolders, home: host.home });
      log.info(`Emptied ${buildDirectory}.`);
      this.problems.clearBuild();
    } else if (deletion === 'cache') {
      await deleteCache(buildDirectory);
      log.info(`Deleted CMakeCache.txt and CMakeFiles in ${buildDirectory}.`);
    }
    this.forgetProblemsUnlessFrom(buildDirectory);

    // CMake trusts a reply file that has the right name, so it would never mend a damaged one.
    if ((await this.model.verify(setup)) === 'damaged')
      await fs.rm(replyDirectoryOf(buildDirectory), { recursive: true, force: true });
    await writeQuery(buildDirectory);
    // Until a configure succeeds, what earlier ones set may still be in the cache.
    const attempt = recordOf(setup, false);
    await writeRecord(buildDirectory, { ...attempt, cache: { ...record?.cache, ...attempt.cache } });
  }

  private forgetProblemsUnlessFrom(buildDirectory: string): void {
    if (this.builtDirectory !== undefined && this.builtDirectory !== buildDirectory)
      this.problems.clearBuild();
    this.builtDirectory = buildDirectory;
  }
}

async function hasIncompleteCache({ buildDirectory }: BuildSetup): Promise<boolean> {
  const cache = await readCacheFile(buildDirectory);
  return cache !== undefined && sourceDirectoryOf(cache) === undefined;
}

async function explainingFileErrors(
  { buildDirectory }: BuildSetup,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (systemCodeOf(error) === undefined) throw error;
    throw new UserError(
      `The build directory ${buildDirectory} cannot be written (${messageOf(error)}). Check its permissions and free space, or choose another.`,
      openSetting('cmake.buildDirectory'),
    );
  }
}
