import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import semverLessThan from 'semver/functions/lt';
import type { CMakeDriver } from '../driver/cmake-driver';
import { DID_NOT_FINISH } from '../driver/operation';
import type { Project, Work } from '../project/project';
import { runBeside } from '../project/side-build';
import type { CMakeProgram } from '../setup/cmake-program';
import { abortable } from '../system/async';
import { openSetting, UserError } from '../system/errors';
import { isFile } from '../system/files';
import type { Log } from '../system/host';
import type { Secrets } from '../system/secrets';
import { CallCosts, LongestRuns, MAX_SPANS } from './configure-calls';
import { PackageCosts } from './configure-packages';
import type { ConfigureProfile } from './configure-profile';
import { ArgumentMask } from './configure-secrets';
import { readConfigureTrace, toSeconds } from './configure-trace';
import { describeCount } from './labels';

type Measured = Omit<ConfigureProfile, 'sourceDirectory' | 'buildDirectory' | 'succeeded'>;

const FAILED = 'The configure failed, so the profile may lack what follows the error. See the output.';
const CUT = 'CMake did not finish its profile, so the last calls are missing.';
const THINNED = `The chart has only the longest runs, at most ${describeCount(MAX_SPANS)}. The tables count every run.`;

/** Configures with a fresh cache beside the active build directory. A configure that fails has a profile too. */
export function profileConfigure(project: Project, signal?: AbortSignal): Promise<ConfigureProfile> {
  return runBeside(project, { name: 'profile-configure' }, async (apart) => {
    const { buildDirectory } = apart;
    const trace = path.join(buildDirectory, 'cmake-profile.json');
    let measured: Measured | undefined;
    const work: Work = async (driver) => {
      const { progress, signal: cancel } = driver.operation;
      await fs.rm(trace, { force: true });
      try {
        const exitCode = await configureInto(trace, driver, apart.log);
        progress.report('Reading the profile');
        if (await isFile(trace)) {
          const chunks = createReadStream(trace, { encoding: 'utf8', signal: cancel });
          measured = await abortable(measureConfigure(chunks, project.workspace.host.secrets), cancel);
        }
        return exitCode;
      } finally {
        // It is large, and its secrets are not masked.
        await fs.rm(trace, { force: true });
      }
    };
    const succeeded = (await project.run(work, { apart, signal })) === 0;
    if (!measured?.count)
      throw new UserError('CMake ran no command, so there is no profile. See its output.', {
        kind: 'showOutput',
      });
    const notes = succeeded ? measured.notes : [FAILED, ...measured.notes];
    return { sourceDirectory: project.sourceDirectory, buildDirectory, succeeded, ...measured, notes };
  });
}

export async function measureConfigure(
  trace: AsyncIterable<string> | Iterable<string>,
  secrets: Secrets,
): Promise<Measured> {
  const [calls, packages, longest] = [new CallCosts(), new PackageCosts(), new LongestRuns()];
  const masking = new ArgumentMask(secrets);
  const mask = (args: string): string => masking.apply(args);
  const { duration, isCut } = await readConfigureTrace(trace, [calls, packages, longest, masking]);
  return {
    seconds: toSeconds(duration),
    count: calls.count,
    notes: [...(isCut ? [CUT] : []), ...(longest.isComplete ? [] : [THINNED])],
    calls: calls.costliest(mask),
    packages: packages.costliest(),
    spans: longest.spans(mask),
  };
}

/** A CMake that crashes or is killed leaves a profile, which may well show why. */
async function configureInto(trace: string, driver: CMakeDriver, log: Log): Promise<number> {
  try {
    return await driver.configure('cache', { argumentsFor: (cmake) => argumentsFor(cmake, trace) });
  } catch (error) {
    if (!(error instanceof UserError && (await isFile(trace)))) throw error;
    log.error(error.message);
    return DID_NOT_FINISH;
  }
}

function argumentsFor({ path: program, version }: CMakeProgram, trace: string): string[] {
  if (semverLessThan(version, '3.18.0'))
    throw new UserError(
      `Profiling a configure needs CMake 3.18 or later, and ${program} is ${version}. Set cmake.cmakePath to a newer one.`,
      openSetting('cmake.cmakePath'),
    );
  return ['--profiling-format=google-trace', `--profiling-output=${trace}`];
}
