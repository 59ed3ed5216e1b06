import { commandGroups, type Handler, type Handlers } from '../commands/catalog';
import { runCommand } from '../commands/run-command';
import type { Passed } from '../commands/shortcut';
import { type Subject, subjectOf } from './view-node';

const argumentsFrom: Record<Passed, (subject: Subject) => unknown[]> = {
  nothing: () => [],
  project: ({ sourceDirectory }) => [sourceDirectory],
  target: ({ sourceDirectory, target }) => [sourceDirectory, target],
  test: ({ sourceDirectory, test }) => [sourceDirectory, test],
  file: ({ file }) => [file],
};

export function shortcutCommands(): Handlers<'Shortcuts in the side bar'> {
  const handlers = Object.entries(commandGroups['Shortcuts in the side bar']).map(
    ([id, { to, passes }]): [string, Handler] => [
      id,
      (node) => runCommand(to, ...argumentsFrom[passes](subjectOf(node))),
    ],
  );
  return Object.fromEntries(handlers) as Handlers<'Shortcuts in the side bar'>;
}
