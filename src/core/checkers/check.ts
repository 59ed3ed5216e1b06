import { mkdirSync } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { CMakeDriver } from '../driver/cmake-driver';
import type { Fault, Instrument, Observation, Place, Review, Start } from '../launch/instrument';
import type { Problem } from '../problems/problem';
import type { Project } from '../project/project';
import type { SideBuild } from '../project/side-build';
import { UserError } from '../system/errors';
import { describeLocation } from '../system/location';
import { type Checker, checkers } from './checker';
import { buildFor } from './checker-build';
import { OwnCode } from './own-code';
import type { Findings, Frame, Report } from './report';
import { sanitizer } from './sanitizer';
import { findValgrind, valgrind } from './valgrind';

const NO_LINES =
  'The report has no line of the project. Check that the program is not stripped, and with Clang that llvm-symbolizer is installed (package llvm).';

/** One run under a checker. Its reports replace those of the last one among the project's problems. */
export class Check implements Instrument {
  readonly build: SideBuild;
  readonly title: string;
  /** The checker was at work in at least one program. */
  hasChecked = false;
  /** Why it was not, by the name of a test or program. */
  readonly doubts = new Map<string, string>();
  /** Each report once, as the checker printed it. */
  readonly output: string[] = [];
  private readonly found = new Map<string, Problem>();

  constructor(
    private readonly project: Project,
    private readonly checker: Checker,
  ) {
    this.title = checkers[checker].title;
    const build = buildFor(checker);
    const beforeBuild = async (driver: CMakeDriver): Promise<void> => {
      await build.beforeBuild?.(driver);
      if (checker === 'valgrind') await findValgrind(driver);
    };
    this.build = { ...build, beforeBuild };
  }

  get problems(): Problem[] {
    return [...this.found.values()];
  }

  async begin(driver: CMakeDriver): Promise<Observation> {
    const { project } = this;
    if (!driver.snapshot) throw new UserError('CMake has not described the project. See the output.');
    const code = new OwnCode(driver.snapshot, project.workspace.folder.path);
    const tool = await (this.checker === 'valgrind' ? valgrind(driver) : sanitizer(driver));
    const root = await fs.mkdtemp(path.join(os.tmpdir(), 'cmake-workbench-'));
    let starts = 0;
    project.problems.setChecker([]);
    return {
      watch: (start) => {
        const folder = path.join(root, String(++starts));
        mkdirSync(folder);
        const watch = tool(start, folder);
        return {
          ...watch,
          review: async (output) => this.review(start, await watch.read(output, code.findFile), code),
        };
      },
      end: async () => {
        project.problems.setChecker(this.problems);
        await fs.rm(root, { recursive: true, force: true, maxRetries: 3 });
      },
    };
  }

  private review({ name }: Start, { reports, hasChecked }: Findings, code: OwnCode): Review {
    const faults = new Map<string, Fault>();
    const output: string[] = [];
    for (const report of reports) {
      if (report.isForeign && !report.stacks.some(({ frames }) => frames.some((frame) => code.has(frame))))
        continue;
      const fault = faultOf(report, code);
      const {
        message,
        related,
        location = { file: path.join(this.project.sourceDirectory, 'CMakeLists.txt'), line: 1 },
      } = fault;
      const key = `${describeLocation(location)} ${message}`;
      if (faults.has(key)) continue;
      faults.set(key, { ...fault, message: `${this.title}: ${message}` });
      if (!this.found.has(key)) this.output.push(...report.text);
      this.found.set(key, {
        ...location,
        severity: 'error',
        message,
        source: this.title,
        code: report.kind,
        related,
      });
      output.push(...report.text);
    }
    const isChecked = hasChecked || reports.some(({ isForeign, stacks }) => !isForeign && stacks.length > 0);
    this.hasChecked ||= isChecked;
    const doubt = `"${name}" was not checked: ${this.title} was not at work in any program of this project.`;
    if (!isChecked) this.doubts.set(name, doubt);
    return { faults: [...faults.values()], output, doubt: isChecked ? undefined : doubt };
  }
}

/** It is placed in the first stack that passes through the user's code. */
function faultOf({ message, stacks }: Report, code: OwnCode): Fault {
  const [first, ...others] = stacks;
  const located = (first?.frames ?? []).flatMap((frame) => placeOf(frame));
  const main = stacks.find(({ frames }) => frames.some((frame) => code.has(frame))) ?? first;
  const location = code.firstIn(main?.frames ?? [])?.location;
  const related = others.flatMap(({ title, frames }) => {
    const innermost = code.firstIn(frames);
    const callers = frames.filter((frame) => frame !== innermost && code.has(frame));
    const heading = title.charAt(0).toUpperCase() + title.slice(1);
    return innermost
      ? [
          ...placeOf(innermost, heading),
          ...callers.flatMap((frame) => placeOf(frame, `called from ${frame.name}`)),
        ]
      : [];
  });
  return {
    message: location || !first ? message : `${message}. ${NO_LINES}`,
    location,
    stack: located,
    related,
  };
}

function placeOf({ name, location }: Frame, message = name): Place[] {
  return location ? [{ ...location, message }] : [];
}
