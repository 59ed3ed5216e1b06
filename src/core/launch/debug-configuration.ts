import type { Environment } from '../system/environment';
import type { DebuggerChoice } from './debugger-choice';
import type { Launch } from './launch';

/** A launch in the words of one debugger. `inherited` is the environment that the debugger passes on anyway. */
export function debugConfigurationOf(
  { name, program, args, cwd, environment }: Launch,
  { type, keys, adapter }: DebuggerChoice,
  inherited: Environment,
  stopsAtEntry: boolean,
): Record<string, unknown> {
  const changes = environment
    .changesFrom(inherited)
    .flatMap(([key, value]) => (value === undefined ? [] : [[key, value] as const]));
  const common = { type, name, request: 'launch', program, args, cwd, ...keys };
  if (type === 'cppdbg' || type === 'cppvsdbg') {
    return {
      ...common,
      environment: changes.map(([key, value]) => ({ name: key, value })),
      stopAtEntry: stopsAtEntry,
    };
  }
  // GDB's `env` replaces the whole environment. Without it, the program gets the one that we start GDB in.
  if (adapter?.flavour === 'gdb') return { ...common, stopAtBeginningOfMainSubprogram: stopsAtEntry };
  // Before LLVM 20, lldb-dap takes only a list.
  const isLldbDap = type === 'lldb-dap' || adapter !== undefined;
  const env = isLldbDap ? changes.map(([key, value]) => `${key}=${value}`) : Object.fromEntries(changes);
  return { ...common, env, stopOnEntry: stopsAtEntry };
}
