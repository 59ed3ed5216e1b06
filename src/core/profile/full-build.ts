// A build of everything, from nothing, in a directory beside the active one.
import semverLessThan from 'semver/functions/lt';
import { ninjaFileOf, readNinjaGraph } from '../build-log/ninja-graph';
import { readNinjaLog } from '../build-log/ninja-log';
import type { CMakeDriver } from '../driver/cmake-driver';
import { emptyBuildDirectory } from '../driver/deletion';
import { DirectoryLock } from '../driver/directory-lock';
import type { Apart, Project, RunOptions } from '../project/project';
import { runBeside } from '../project/side-build';
import type { BuildSetup } from '../setup/build-setup';
import { UserError } from '../system/errors';
import { type Measurement, profileOf } from './analysis';
import type { BuildProfile } from './build-profile';
import { keepProfile } from './history';
import { FIRST_INSTRUMENTED_CMAKE, measureMake, setInstrumentation } from './instrumentation';
import { measureNinja, withoutUpkeep } from './ninja-measurement';
import { withDefinitions } from './template-places';
import { readTimeTraces, TIME_TRACE_SCRIPT } from './time-trace';

export interface FullProfileOptions extends Pick<RunOptions, 'signal' | 'onStart'> {
  /** None means the default ones. */
  readonly targets?: readonly string[];
}

/** Unlike taking a launcher away, these also reach a cache that stands in for the compiler on PATH. */
const WITHOUT_COMPILER_CACHES = { CCACHE_DISABLE: '1', SCCACHE_RECACHE: '1', BUILDCACHE_DISABLE: '1' };

/** A build that fails still has a profile. A configure that fails is a `UserError`. */
export async function profileFullBuild(
  project: Project,
  { targets = [], ...options }: FullProfileOptions = {},
): Promise<BuildProfile> {
  const { setup } = await project.plan({ signal: options.signal });
  assertMeasurable(setup);
  let profile: BuildProfile | undefined;
  await runBeside(project, { name: 'profile', script: TIME_TRACE_SCRIPT }, (apart) =>
    project.run(
      async (driver) => {
        await startAfresh(project, setup, apart.buildDirectory, driver.operation.signal);
        const configured = await driver.configure();
        if (configured !== 0) return configured;
        const exitCode = await driver.build(targets);
        driver.operation.progress.report('Reading the times');
        profile = await analyse(project, driver, targets, exitCode !== 0);
        if (exitCode === 0) await keepProfile(profile, project.workspace.host.secrets);
        return exitCode;
      },
      { ...options, apart: withoutCompilerCaches(apart) },
    ),
  );
  if (profile) return profile;
  throw new UserError('The configure failed, so there is no build to profile. Mend what CMake reported.', {
    kind: 'showOutput',
  });
}

function assertMeasurable({ generator, cmake }: BuildSetup): void {
  const { name } = generator.value;
  if (name.includes('Ninja')) return;
  if (!name.includes('Makefiles'))
    throw new UserError(`${name} does not tell how long its steps take. To profile, choose the Ninja generator.`);
  if (semverLessThan(cmake.version.replace(/-.*/, ''), FIRST_INSTRUMENTED_CMAKE))
    throw new UserError(
      `With ${name}, a profile needs the instrumentation of CMake 4.3 or later, and ${cmake.path} is ${cmake.version}. Use a newer CMake, or choose the Ninja generator.`,
    );
}

/** The `clean` target would spare external projects, and delete what the active build has put among the sources. */
async function startAfresh({ workspace }: Project, active: BuildSetup, buildDirectory: string, signal: AbortSignal): Promise<void> {
  const lock = new DirectoryLock(workspace);
  try {
    await lock.acquire(buildDirectory, signal, (holder) =>
      workspace.log.info(`Waiting for ${holder}, which is using ${buildDirectory}.`),
    );
    await emptyBuildDirectory(buildDirectory, []);
    await setInstrumentation(buildDirectory, active, workspace.host.platform);
  } finally {
    lock.release();
  }
}

function withoutCompilerCaches(apart: Apart): Apart {
  return {
    ...apart,
    amend(original) {
      const resolution = apart.amend?.(original) ?? original;
      return {
        scope: resolution.scope,
        location: () => resolution.location(),
        async setup(keptGenerator) {
          const { build, ...setup } = await resolution.setup(keptGenerator);
          const environment = build.startEnvironment ?? build.environment.variables;
          const startEnvironment = environment.with(Object.entries(WITHOUT_COMPILER_CACHES));
          return { ...setup, build: { ...build, startEnvironment } };
        },
      };
    },
  };
}

async function analyse(
  { sourceDirectory, workspace }: Project,
  { setup, snapshot }: CMakeDriver,
  targets: readonly string[],
  hasFailed: boolean,
): Promise<BuildProfile> {
  const { buildDirectory, selection } = setup;
  const label = [...new Set([...Object.values(selection), ...targets])].filter(Boolean).join(', ');
  const subject = { kind: 'full', sourceDirectory, buildDirectory, label, endedAt: Date.now(), hasFailed } as const;
  const measurement = await measure(setup, workspace.host.platform);
  const profile = await profileOf(subject, measurement, snapshot);
  const traces = await readTimeTraces(profile);
  const { parsedHeaders = [], templates = [] } = traces ?? {};
  const notes = [
    hasFailed && 'The build failed, so these are only the steps that ended before that. See its output.',
    !hasFailed && profile.steps.length === 0 && 'The build had nothing to do.',
    ...profile.notes,
    !traces &&
      profile.steps.some(({ kind }) => kind === 'compile') &&
      'For the time spent on parsing each header and on each template, build with Clang 9 or later.',
  ].filter((note) => typeof note === 'string');

  // Headers that the same files include cost the same to touch. Of those, the slow one is the news.
  const parsing = new Map(parsedHeaders.map(({ name, seconds }) => [name, seconds]));
  const headers = profile.headers.toSorted(
    (a, b) =>
      Number(a.isExternal) - Number(b.isExternal) ||
      b.seconds - a.seconds ||
      (parsing.get(b.file) ?? 0) - (parsing.get(a.file) ?? 0),
  );
  const placed = await withDefinitions(templates, measurement.recorded, buildDirectory);
  return { ...profile, headers, parsedHeaders, templates: placed, notes };
}

async function measure(setup: BuildSetup, platform: NodeJS.Platform): Promise<Measurement> {
  const { buildDirectory, configuration, generator } = setup;
  if (!generator.value.name.includes('Ninja')) return measureMake(buildDirectory, platform);
  const log = withoutUpkeep((await readNinjaLog(buildDirectory)) ?? { version: 0, runs: [], damagedLines: 0 });
  const graph = await readNinjaGraph(buildDirectory, await ninjaFileOf(buildDirectory, configuration), platform);
  return measureNinja(buildDirectory, graph, log, log.runs);
}
