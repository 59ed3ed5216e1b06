import { type Checker, checkerNames, checkers } from '../../core/checkers/checker';
import { UserError } from '../../core/system/errors';
import { textArgument } from '../commands/calls';
import type { declared, Handlers } from '../commands/catalog';
import { programFor } from '../launch/launch-target';
import type { LaunchTerminals } from '../launch/launch-terminals';
import { pick } from '../pick';
import type { Services } from '../projects/services';

export function checkerCommands(
  services: Services,
  terminals: LaunchTerminals,
): Handlers<typeof declared.checkers> {
  const { projects, preflight } = services;
  let last: Checker | undefined;
  return {
    async 'cmake.launchTargetWithChecker'(folder, argument, target) {
      const project = await projects.resolve(folder);
      const checker = (last = await checkerFor(textArgument(argument), last));
      await preflight.prepare(project);
      const { name } = await programFor(project, target, preflight);
      const { runInTerminal } = await import('./checked-run');
      return runInTerminal(project, name, checker, terminals, services);
    },
  };
}

async function checkerFor(name: string | undefined, current: Checker | undefined): Promise<Checker> {
  if (name === undefined) {
    const items = checkerNames.map((value) => ({
      label: checkers[value].title,
      description: checkers[value].finds,
      value,
    }));
    return pick(items, { placeholder: 'Select a checker', current });
  }
  const checker = checkerNames.find((other) => other === name);
  if (checker) return checker;
  throw new UserError(`There is no checker "${name}". The checkers are: ${checkerNames.join(', ')}.`);
}
