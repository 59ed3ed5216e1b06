import { rmSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { CMakeDriver } from '../driver/cmake-driver';
import type { Instrument, Observation } from '../launch/instrument';
import type { Workspace } from '../settings/workspace';
import { Collector } from './collector';
import { COVERAGE_SCRIPT } from './coverage-script';
import { type FileCoverage, lcovOf } from './file-coverage';

export interface CoverageReport {
  readonly files: readonly FileCoverage[];
  /** The same, as an lcov file. */
  readonly lcovFile: string;
}

const NOTHING_COUNTED =
  "There is no coverage, because none of the project's code has written counters. Either no program of this build ran, or it was killed or crashed before it could write them.";

/** One run that counts what it executes. */
export class Coverage implements Instrument {
  readonly build = { name: 'coverage', script: COVERAGE_SCRIPT };
  /** Once the run has ended, unless nothing was counted. */
  report: CoverageReport | undefined;

  constructor(private readonly workspace: Workspace) {}

  async begin(driver: CMakeDriver): Promise<Observation> {
    const { signal, options } = driver.operation;
    const warn = (message: string): void => {
      this.workspace.log.warn(message);
      options.terminal?.write([`Warning: ${message}`]);
    };
    const lcovFile = path.join(driver.setup.buildDirectory, 'coverage.info');
    await fs.rm(lcovFile, { force: true });
    const collector = await Collector.open(driver, this.workspace);
    // A file that nothing runs has its 0% only once it is compiled.
    if ((await driver.build([])) !== 0)
      warn('Not all of the project has built, so the coverage lacks some files that were not run.');
    const counters = await collector.counterFiles();
    let hasStarted = false;

    return {
      watch({ environment }) {
        // Earlier runs have left counters, and up to now programs may have been run to list their tests.
        if (!hasStarted) for (const file of counters) rmSync(file, { force: true });
        hasStarted = true;
        // It would send the counters elsewhere.
        return environment.get('GCOV_PREFIX')
          ? { variables: { GCOV_PREFIX: '', GCOV_PREFIX_STRIP: '0' } }
          : {};
      },
      end: async () => {
        if (signal.aborted || !hasStarted) return;
        const files = await collector.collect(warn);
        if (files.length === 0) {
          warn(NOTHING_COUNTED);
          return;
        }
        await fs.writeFile(lcovFile, lcovOf(files));
        this.report = { files, lcovFile };
      },
    };
  }
}
