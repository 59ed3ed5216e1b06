import type { Environment } from '../system/environment';
import type { Invocation } from '../system/process';
import { commandLine, quote } from '../system/quoting';

/** One line that does in a shell with the environment `inherited` what the invocation does. */
export function pasteableCommand(
  { command, args, cwd, environment }: Invocation,
  inherited: Environment,
  mask: (words: readonly string[]) => readonly string[] = (words) => words,
): string {
  const changes = environment.changesFrom(inherited);
  if (environment.platform === 'win32') {
    const assignments = mask(changes.map(([name, value = '']) => `${name}=${value}`));
    const steps = [
      ...(cwd ? [`cd /d ${quote(cwd, 'cmd')}`] : []),
      ...assignments.map((text) => `set "${text}"`),
    ];
    return [...steps, commandLine([command, ...mask(args)], 'cmd')].join(' && ');
  }
  const unset = changes.flatMap(([name, value]) => (value === undefined ? ['-u', name] : []));
  const set = mask(changes.flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`])));
  const line = commandLine(
    [...(changes.length > 0 ? ['env', ...unset, ...set] : []), command, ...mask(args)],
    'posix',
  );
  return cwd ? `(cd ${quote(cwd, 'posix')} && ${line})` : line;
}
