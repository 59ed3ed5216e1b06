// What --with does, for `test` and for `run`.
import { Check } from '../core/checkers/check';
import { Coverage } from '../core/coverage/coverage';
import type { Instrument } from '../core/launch/instrument';
import { describeLocation } from '../core/system/location';
import { KnownTests } from '../core/testing/known-tests';
import { TestRun } from '../core/testing/test-run';
import type { InstrumentName } from './call';
import { select } from './operations';
import type { Session } from './session';

export interface Conclusion {
  /** Whatever the programs' own exit codes. */
  readonly hasFailed: boolean;
  /** More fields for the result. */
  readonly json: object;
}

interface Instrumented {
  readonly instrument: Instrument;
  /** Prints what was found. */
  readonly conclude: () => Conclusion;
}

export async function testWith(session: Session, name: InstrumentName): Promise<number> {
  const { project, call, screen, signal } = session;
  await select(session);
  const { instrument, conclude } = instrumentNamed(name, session);
  const run = new TestRun(new KnownTests(project), undefined, { signal }).under(instrument);
  const ofTests = await run.runAll(call.target);
  const { hasFailed, json } = conclude();
  const exitCode = ofTests || Number(hasFailed);
  const { buildDirectory } = await project.locate();
  const problems = project.problems.all();
  screen.result({ succeeded: exitCode === 0, exitCode, buildDirectory, problems, ...json }, []);
  return exitCode === 0 ? 0 : 1;
}

export function instrumentNamed(name: InstrumentName, session: Session): Instrumented {
  if (name === 'coverage') {
    const coverage = new Coverage(session.workspace);
    return { instrument: coverage, conclude: () => concludeCoverage(coverage, session) };
  }
  const check = new Check(session.project, name);
  return { instrument: check, conclude: () => concludeCheck(check, session) };
}

function concludeCoverage({ report }: Coverage, { screen }: Session): Conclusion {
  if (report) screen.info(`The coverage is in ${report.lcovFile}.`);
  return { hasFailed: !report, json: { coverageFile: report?.lcovFile } };
}

/** The places come last, in the form that editors and CI know from compilers. */
function concludeCheck(
  { title, output, problems, doubts, hasChecked }: Check,
  { screen }: Session,
): Conclusion {
  screen.toolOutput(output);
  for (const doubt of doubts.values()) screen.warn(doubt);
  for (const problem of problems) {
    screen.info(`${describeLocation(problem)}: error: ${problem.message} [${title}]`);
    for (const place of problem.related ?? [])
      screen.info(`${describeLocation(place)}: note: ${place.message}`);
  }
  if (!hasChecked) screen.error(`${title} has checked nothing.`);
  else if (problems.length === 0)
    screen.info(`${title} has found nothing${doubts.size > 0 ? ' in the rest' : ''}.`);
  return { hasFailed: problems.length > 0 || !hasChecked, json: { notChecked: [...doubts.keys()] } };
}
