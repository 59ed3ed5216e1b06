import { UserError } from '../system/errors';
import type { Host } from '../system/host';
import { chooseDebugger, type Circumstances, type DebuggerChoice, OWN_DEBUG_TYPE } from './debugger-choice';
import { type DebugStub, lldbStubOf, qemuStubOf } from './debug-stub';
import type { Launch } from './launch';
import type { DebugKeys } from './launch-values';
import { askForEmulator, otherMachineOf } from './machine';

export interface DebugPlan {
  readonly choice: DebuggerChoice;
  /** Without one, the debugger starts the program itself. */
  readonly stub?: DebugStub;
  readonly warning?: string;
}

const LLDB_TYPES = ['lldb', 'lldb-dap'];
const TYPES_THAT_CONNECT = [OWN_DEBUG_TYPE, 'cppdbg', ...LLDB_TYPES];
/** With one of these in `cmake.debugConfig`, the user has said how the debugger gets at the program. */
const OWN_WAYS = [
  ...['program', 'request', 'miDebuggerServerAddress', 'pipeTransport', 'customLaunchSetupCommands'],
  ...['launchCommands', 'attachCommands', 'processCreateCommands'],
];

/** Which debugger to use, and how it gets past the launchers. */
export async function planDebugging(
  launch: Launch,
  written: DebugKeys,
  host: Host,
  surroundings: Omit<Circumstances, 'platform' | 'wishes' | 'needs'>,
): Promise<DebugPlan> {
  const { name, program, launchers = [] } = launch;
  const { type } = written;
  const choose = async (needs?: Circumstances['needs']): Promise<DebuggerChoice> => {
    if (type !== undefined && type !== OWN_DEBUG_TYPE) {
      // Left alone, it would take the GDB of this machine.
      const gdb =
        type === 'cppdbg' && typeof needs === 'object' && (await surroundings.search.gdb(needs.gdbName));
      return gdb ? { type, keys: { miDebuggerPath: gdb } } : { type };
    }
    const installedTypes = type ? new Set<string>() : surroundings.installedTypes;
    return chooseDebugger({
      ...surroundings,
      installedTypes,
      platform: host.platform,
      wishes: written,
      needs,
    });
  };
  if (OWN_WAYS.some((key) => key in written) || !TYPES_THAT_CONNECT.includes(type ?? OWN_DEBUG_TYPE))
    return { choice: await choose() };

  const machine = otherMachineOf(program, host);
  const qemu = host.platform === 'linux' ? qemuStubOf(launch) : undefined;
  if (qemu) return { choice: await choose(machine ?? { name: 'QEMU' }), stub: qemu };
  if (machine) {
    throw new UserError(
      launchers.length === 0
        ? askForEmulator(name, machine)
        : `"${name}" is for another machine (${machine.name}). Debug can stop in it only if its emulator is QEMU in user mode, and "${launchers.join(' ')}" is not. Use Run, or name a debug server in cmake.debugConfig.`,
    );
  }

  if (launchers.length === 0) return { choice: await choose() };
  const mayUseLldb = type ? type !== 'cppdbg' : !(written.MIMode ?? written.miDebuggerPath);
  const server = host.platform === 'linux' && mayUseLldb && (await surroundings.search.lldbServer());
  const lldb = server && (await choose('lldb').catch(() => undefined));
  if (server && lldb) return { choice: lldb, stub: lldbStubOf(launch, server) };
  const warning = `"${name}" is debugged without "${launchers.join(' ')}". To debug behind a launcher, use LLDB with lldb-server, on Linux.`;
  return { choice: await choose(), warning };
}
