import path from 'node:path';
import {
  type CallCost,
  callsInProject,
  type ConfigureProfile,
  describeCommand,
} from '../core/profile/configure-profile';
import { writeConfigureTrace } from '../core/profile/configure-trace-file';
import { describeCount, describeTime, shortPlace } from '../core/profile/labels';
import { profileConfigure } from '../core/profile/profile-configure';
import { alignColumns } from '../core/system/text';
import { select } from './operations';
import type { Session } from './session';

const ROWS = 10;
const LONGEST_CALL = 60;

export async function printConfigureProfile(session: Session): Promise<number> {
  const { project, call, screen, signal } = session;
  await select(session);
  const profile = await profileConfigure(project, signal);
  const { succeeded, buildDirectory, seconds, count, notes, calls, packages } = profile;
  // With the keys of a build's profile, so that one script can read both.
  const steps = calls.map((cost) => ({
    output: describeCommand(cost),
    target: '',
    seconds: cost.selfSeconds,
  }));
  screen.result(
    {
      succeeded,
      buildDirectory,
      seconds,
      count,
      notes,
      calls,
      packages,
      steps,
      criticalPath: [],
      headers: [],
    },
    textOf(profile),
  );
  if (call.trace !== undefined) {
    const trace = path.resolve(call.trace);
    await writeConfigureTrace(trace, profile);
    screen.info(`The trace is in ${trace}.`);
  }
  return succeeded ? 0 : 1;
}

function textOf(profile: ConfigureProfile): string[] {
  const { seconds, count, notes, calls, packages } = profile;
  const callTable = (title: string, sorted: readonly CallCost[]): string[] =>
    table(
      title,
      ['Self', 'Total', 'Runs', 'Call', 'Place'],
      sorted.map((cost) => [
        describeTime(cost.selfSeconds),
        describeTime(cost.totalSeconds),
        describeCount(cost.count),
        shortened(describeCommand(cost)),
        shortPlace(cost, profile),
      ]),
    );
  return [
    '',
    `The configure ran ${describeCount(count, 'command')} in ${describeTime(seconds)}.`,
    ...notes,
    ...callTable('Costliest calls, without what they call', calls),
    ...callTable("Costliest calls in the project's files, with what they call", callsInProject(profile)),
    ...table(
      'Costliest packages',
      ['Time', 'Package', 'Through', 'Place'],
      packages.map((cost) => [describeTime(cost.seconds), cost.name, cost.via, shortPlace(cost, profile)]),
    ),
  ];
}

function table(title: string, headings: readonly string[], rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  return ['', title, ...alignColumns([headings, ...rows.slice(0, ROWS)]).map((line) => `  ${line}`)];
}

function shortened(text: string): string {
  return text.length > LONGEST_CALL ? `${text.slice(0, LONGEST_CALL - 1)}…` : text;
}
