import type { Environment } from '../system/environment';
import { toCMakePath } from '../system/files';
import { type DebugStub, lldbConnection, type StubAddress } from './debug-stub';
import type { DebuggerChoice } from './debugger-choice';
import type { Launch } from './launch';
import type { DebugKeys } from './launch-values';

type Keys = Record<string, unknown>;

/** A launch in the words of one debugger. */
interface Translation {
  readonly keys: Keys;
  /** Lists of debugger commands, which come before the user's own under the same key. */
  readonly commands?: Readonly<Record<string, readonly unknown[]>>;
  /** What this debugger cannot do, to follow "cannot". */
  readonly unmet?: readonly string[];
}

/** Where the program waits for the debugger. */
export interface Remote extends Pick<DebugStub, 'kind' | 'sysroot'>, StubAddress {
  /** Those of the project's shared libraries, which GDB would look for below the sysroot. */
  readonly libraryFolders: readonly string[];
}

interface Request extends Launch {
  readonly stopsAtEntry: boolean;
  /** How its environment differs from the one that a debugger passes on anyway. */
  readonly set: readonly (readonly [name: string, value: string])[];
  readonly unset: readonly string[];
}

interface DebugStart {
  readonly configuration: Keys;
  /** What the program has to do without. */
  readonly warning?: string;
  /** LLDB writes over the start of a file, and leaves the rest. */
  readonly fileToEmpty?: string;
}

const WRITE_STDOUT = 'write stdout to a file';

/** The keys that the user has written win. */
export function debugConfigurationOf(
  launch: Launch,
  choice: DebuggerChoice,
  inherited: Environment,
  { stopAtEntry: stopsAtEntry = false, ...written }: DebugKeys,
  remote?: Remote,
): DebugStart {
  const { name, program, args, cwd, environment } = launch;
  const { type } = choice;
  const changes = environment.changesFrom(inherited);
  const request = {
    ...launch,
    stopsAtEntry,
    set: changes.flatMap(([key, value]) => (value === undefined ? [] : [[key, value] as const])),
    unset: changes.flatMap(([key, value]) => (value === undefined ? [key] : [])),
  };
  const translation = remote ? forRemote(request, choice, remote) : translatorFor(choice, written)(request);
  const { keys, commands = {}, unmet = [] } = translation;

  const configuration: Keys = { type, name, request: 'launch', program, args, cwd };
  // The Debug Console would hide the program's terminal.
  if (remote?.kind === 'qemu') configuration.internalConsoleOptions = 'neverOpen';
  Object.assign(configuration, choice.keys, keys, written);
  for (const [key, ours] of Object.entries(commands))
    if (ours.length > 0) configuration[key] = [...ours, configuration[key] ?? []].flat();
  const fileToEmpty = (remote ?? unmet.includes(WRITE_STDOUT)) ? undefined : launch.stdout;
  if (unmet.length === 0) return { configuration, fileToEmpty };
  const warning = `The ${type} debugger cannot ${unmet.join(', or ')}, so "${name}" starts without that. Use Run, or choose another "type" in cmake.debugConfig.`;
  return { configuration, warning, fileToEmpty };
}

/** The program has its arguments, environment and files already. */
function forRemote(request: Request, { type, adapter }: DebuggerChoice, remote: Remote): Translation {
  const { program, stopsAtEntry } = request;
  const { kind, socket, lldbScript, sysroot, libraryFolders } = remote;
  const forGdb = [
    `set sysroot ${sysroot ?? '/'}`,
    ...(libraryFolders.length > 0 ? [`set solib-search-path ${libraryFolders.join(':')}`] : []),
  ];
  if (adapter?.flavour === 'gdb')
    return { keys: { target: socket, initCommands: forGdb, stopAtBeginningOfMainSubprogram: stopsAtEntry } };
  if (type === 'cppdbg') {
    return {
      keys: { miDebuggerServerAddress: socket, stopAtEntry: stopsAtEntry },
      commands: { setupCommands: forGdb.map((text) => ({ text })) },
    };
  }
  // lldb-dap does not wait for a command to connect, and then fails now and then. It does wait for a script.
  const start =
    type === 'lldb'
      ? {
          targetCreateCommands: [`target create "${program}"`],
          processCreateCommands: [lldbConnection(socket)],
        }
      : { launchCommands: [`command source --stop-on-continue false ${lldbScript}`] };
  return {
    keys: { ...start, stopOnEntry: stopsAtEntry },
    commands: { initCommands: sysroot ? [`platform select remote-linux --sysroot "${sysroot}"`] : [] },
    // It gives the program a terminal of its own.
    unmet: kind === 'lldb-server' ? redirecting(request) : [],
  };
}

function translatorFor(
  { type, keys, adapter }: DebuggerChoice,
  written: DebugKeys,
): (request: Request) => Translation {
  if (adapter) return adapter.flavour === 'gdb' ? forOwnGdb : forLldbDap;
  if (type === 'cppdbg') return (written.MIMode ?? keys?.MIMode) === 'lldb' ? forLldbMi : forGdbMi;
  if (type === 'cppvsdbg') return forVisualStudio;
  if (type === 'lldb-dap') return forLldbDap;
  return type === 'lldb' ? forCodeLldb : forUnknown;
}

/** `GdbAdapter` takes these keys. */
function forOwnGdb(request: Request): Translation {
  const { set, unset, stdin, stdout, stopsAtEntry, environment } = request;
  const keys = {
    env: Object.fromEntries<string | null>([...set, ...unset.map((name) => [name, null] as const)]),
    stopAtBeginningOfMainSubprogram: stopsAtEntry,
  };
  // There GDB starts programs without a shell.
  if (environment.platform === 'win32') return { keys, unmet: redirecting(request) };
  return { keys: { ...keys, stdin, stdout } };
}

function forLldbDap(request: Request): Translation {
  // Before LLVM 20, it takes only a list.
  const env = request.set.map(([name, value]) => `${name}=${value}`);
  return {
    keys: { env, stopOnEntry: request.stopsAtEntry },
    commands: { initCommands: lldbSettings(request) },
  };
}

function forCodeLldb({ set, unset, stdin, stdout, stopsAtEntry, environment }: Request): Translation {
  // It passes on either all of its own variables or none.
  const inherits = unset.length === 0;
  return {
    keys: {
      env: inherits ? Object.fromEntries(set) : environment.toRecord(),
      stopOnEntry: stopsAtEntry,
      ...((stdin ?? stdout) && { stdio: [stdin ?? null, stdout ?? null, null] }),
    },
    commands: { initCommands: inherits ? [] : ['settings set target.inherit-env false'] },
  };
}

function forGdbMi(request: Request): Translation {
  const { args, stdin, stdout, unset, environment } = request;
  // The arguments go to a shell, and one that starts with a double quote goes there as it is.
  const quoted = (file: string): string =>
    `"${environment.platform === 'win32' ? toCMakePath(file, 'win32') : file.replace(/["$`\\]/g, '\\$&')}"`;
  return forMi(
    request,
    unset.map((name) => `unset environment ${name}`),
    [...args, ...(stdin ? ['<', quoted(stdin)] : []), ...(stdout ? ['>', quoted(stdout)] : [])],
  );
}

function forLldbMi(request: Request): Translation {
  return forMi(request, lldbSettings(request), request.args);
}

function forMi(request: Request, commands: readonly string[], args: readonly string[]): Translation {
  // Each variable becomes a line of input, so a second line would be taken for a command.
  const tooLong = request.set.filter(([, value]) => /[\r\n]/.test(value));
  return {
    keys: { ...cppToolsKeys({ ...request, set: request.set.filter((one) => !tooLong.includes(one)) }), args },
    commands: { setupCommands: commands.map((text) => ({ text })) },
    // Setup scripts export shell functions, which no program misses.
    unmet: tooLong.flatMap(([name]) => (name.startsWith('BASH_FUNC_') ? [] : `set ${name} to several lines`)),
  };
}

function forVisualStudio(request: Request): Translation {
  return { keys: cppToolsKeys(request), unmet: [...redirecting(request), ...unsetting(request)] };
}

function forUnknown(request: Request): Translation {
  return {
    keys: { env: Object.fromEntries(request.set), stopOnEntry: request.stopsAtEntry },
    unmet: [...redirecting(request), ...unsetting(request)],
  };
}

function cppToolsKeys({ set, stopsAtEntry }: Request): Keys {
  return { environment: set.map(([name, value]) => ({ name, value })), stopAtEntry: stopsAtEntry };
}

function lldbSettings({ stdin, stdout, unset }: Request): string[] {
  return [
    ...(stdin ? [`settings set target.input-path "${stdin}"`] : []),
    ...(stdout ? [`settings set target.output-path "${stdout}"`] : []),
    ...unset.map((name) => `settings append target.unset-env-vars "${name}"`),
  ];
}

function redirecting({ stdin, stdout }: Request): string[] {
  return [...(stdin ? ['read stdin from a file'] : []), ...(stdout ? [WRITE_STDOUT] : [])];
}

function unsetting({ unset }: Request): string[] {
  return unset.length > 0 ? [`unset ${unset.join(' and ')}`] : [];
}
