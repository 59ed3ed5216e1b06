import { explain } from '../core/explain/explanation';
import { explanationText } from '../core/explain/explanation-text';
import type { Step } from '../core/project/job';
import { select } from './choosing';
import type { Session } from './session';

export const configure = (session: Session): Promise<number> => perform(session, [{ kind: 'configure' }]);

export const build = (session: Session): Promise<number> =>
  perform(session, [{ kind: 'build', targets: session.call.targets }]);

export const test = (session: Session): Promise<number> =>
  perform(session, [{ kind: 'build', targets: session.call.targets }, { kind: 'test' }]);

export async function printExplanation(session: Session): Promise<number> {
  await select(session);
  const explanation = await explain(session.project);
  session.screen.result(explanation, [explanationText(explanation).trimEnd()]);
  return 0;
}

async function perform(session: Session, steps: readonly Step[]): Promise<number> {
  const { project, screen, signal } = session;
  await select(session);
  const exitCode = await project.run({ steps, signal });
  const { problems: ledger } = project;
  const problems = [...ledger.files()].flatMap((file) => ledger.problemsIn(file));
  screen.result(
    {
      succeeded: exitCode === 0,
      exitCode,
      buildDirectory: (await project.locate()).buildDirectory,
      problems,
    },
    [],
  );
  return exitCode === 0 ? 0 : 1;
}
