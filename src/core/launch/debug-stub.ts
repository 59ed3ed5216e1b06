// A debugger cannot start a program behind its launchers. So a GDB stub runs it there, and the debugger connects.
import path from 'node:path';
import type { Environment } from '../system/environment';
import { type Launch, wordsOf } from './launch';
import { headerOf } from './machine';

export interface DebugStub {
  readonly kind: 'qemu' | 'lldb-server';
  /** Where the libraries of the other machine are. */
  readonly sysroot?: string;
  /** The command that runs the launch, and waits at this Unix socket for a debugger. */
  commandFor(socket: string): { readonly words: readonly string[]; readonly environment: Environment };
}

export interface StubAddress {
  readonly socket: string;
  /** A file with the `lldbConnection` to it. */
  readonly lldbScript: string;
}

const SCRIPT_BYTES = 16_384;

/** A port is never given to QEMU, which would listen on it to the whole network. */
export function qemuStubOf(launch: Launch): DebugStub | undefined {
  const { launchers = [], program, args, cwd, environment } = launch;
  const start = launchers.findIndex(isQemu);
  if (start < 0 && !launchers.some((word) => isScriptForQemu(path.resolve(cwd, word)))) return undefined;

  const option = launchers.findLastIndex((word, index) => index > start && /^--?L$/.test(word));
  const sysroot =
    (option < 0 ? undefined : launchers[option + 1]) ??
    launchers.map((word) => /^QEMU_LD_PREFIX=(.+)/.exec(word)?.[1]).findLast(Boolean) ??
    environment.get('QEMU_LD_PREFIX');
  const beforeProgram = launchers.at(-1) === '--' ? -1 : launchers.length;
  return {
    kind: 'qemu',
    sysroot: sysroot && path.resolve(cwd, sysroot),
    commandFor: (socket) =>
      start < 0
        ? { words: wordsOf(launch), environment: withStubVariables(environment, socket) }
        : { words: [...launchers.toSpliced(beforeProgram, 0, '-g', socket), program, ...args], environment },
  };
}

export function lldbStubOf(launch: Launch, server: string): DebugStub {
  const { launchers = [], program, args, environment } = launch;
  return {
    kind: 'lldb-server',
    commandFor: (socket) => ({
      words: [...launchers, server, 'gdbserver', `unix-accept://${socket}`, '--', program, ...args],
      environment,
    }),
  };
}

export function lldbConnection(socket: string): string {
  return `process connect --plugin gdb-remote unix-connect://${socket}`;
}

/** In user mode, as in `qemu-aarch64` or `qemu-arm-static`. */
export function isQemu(word: string): boolean {
  return /^qemu-(?!system-)\w+(?:-static)?$/.test(path.basename(word));
}

function isScriptForQemu(file: string): boolean {
  return /^#![^]*\bqemu-(?!system-)/.test(headerOf(file, SCRIPT_BYTES).toString('latin1'));
}

/** The program must not inherit the socket, or each program that it starts would wait for a debugger. */
function withStubVariables(environment: Environment, socket: string): Environment {
  const hidden = ['QEMU_GDB', environment.get('QEMU_UNSET_ENV') ?? []].flat().join(',');
  return environment.with(Object.entries({ QEMU_GDB: socket, QEMU_UNSET_ENV: hidden }));
}
