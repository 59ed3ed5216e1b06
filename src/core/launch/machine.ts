// Which machine a program is for. Its file header tells, since many a cross build also runs here.
import { closeSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import { statNow } from '../system/files';
import type { Host } from '../system/host';

export interface Machine {
  readonly name: string;
  /** A program that can run it here, if one is known. */
  readonly emulator?: string;
  /** How GDB's names for its architecture begin. */
  readonly gdbName?: string;
}

interface Processor extends Machine {
  /** The values of `process.arch` on which it runs. */
  readonly hosts: readonly string[];
}

const HEADER_BYTES = 1024;
const BINFMT_FOLDER = '/proc/sys/fs/binfmt_misc';
const PE_ARM64 = 0xaa64;

/** By `e_machine`. */
const processors: Readonly<Record<number, Processor>> = {
  3: { name: 'x86', emulator: 'qemu-i386', gdbName: 'i386', hosts: ['ia32', 'x64'] },
  8: { name: 'MIPS', emulator: 'qemu-mips', gdbName: 'mips', hosts: ['mips', 'mipsel'] },
  20: { name: 'PowerPC', emulator: 'qemu-ppc', gdbName: 'powerpc', hosts: ['ppc', 'ppc64'] },
  21: { name: 'PowerPC 64', emulator: 'qemu-ppc64le', gdbName: 'powerpc', hosts: ['ppc64'] },
  22: { name: 'IBM Z', emulator: 'qemu-s390x', gdbName: 's390', hosts: ['s390', 's390x'] },
  40: { name: 'ARM', emulator: 'qemu-arm', gdbName: 'arm', hosts: ['arm', 'arm64'] },
  62: { name: 'x86-64', emulator: 'qemu-x86_64', gdbName: 'i386:x86-64', hosts: ['x64'] },
  183: { name: 'AArch64', emulator: 'qemu-aarch64', gdbName: 'aarch64', hosts: ['arm64'] },
  243: { name: 'RISC-V', emulator: 'qemu-riscv64', gdbName: 'riscv', hosts: ['riscv64'] },
  258: { name: 'LoongArch', emulator: 'qemu-loongarch64', gdbName: 'Loongarch', hosts: ['loong64'] },
};

/** `undefined` for a program of this machine, and for any other file. */
export function otherMachineOf(program: string, host: Host): Machine | undefined {
  const { platform, arch, environment } = host;
  const header = headerOf(program);
  const magic = header.toString('hex', 0, 4);
  if (isElf(header)) {
    const number = header[5] === 2 ? header.readUInt16BE(18) : header.readUInt16LE(18);
    const processor = processors[number];
    if (platform === 'win32' || platform === 'darwin')
      return { name: `${processor?.name ?? 'a system'} with ELF programs` };
    return processor?.hosts.includes(arch) ? undefined : (processor ?? { name: `ELF machine ${number}` });
  }
  if (magic === '0061736d') return { name: 'WebAssembly', emulator: 'wasmtime' };
  if (magic === 'cffaedfe' || magic === 'cafebabe')
    return platform === 'darwin' ? undefined : { name: 'macOS' };

  const start = header.readUInt32LE(60);
  const isPe = magic.startsWith('4d5a') && header.toString('latin1', start, start + 4) === 'PE\0\0';
  if (!isPe || start + 6 > HEADER_BYTES) return undefined;
  if (platform !== 'win32') return { name: 'Windows', emulator: 'wine' };
  // An editor for x64 also runs on ARM, where `arch` hides the real processor.
  const isOnArm = arch === 'arm64' || environment.get('PROCESSOR_IDENTIFIER')?.startsWith('ARM');
  return header.readUInt16LE(start + 4) === PE_ARM64 && !isOnArm ? { name: 'Windows on ARM' } : undefined;
}

/** Why the system cannot start this program, if it is for another machine. */
export function refusalToStart(name: string, program: string, host: Host): string | undefined {
  const machine = otherMachineOf(program, host);
  return machine && !hasKernelHandler(program) ? askForEmulator(name, machine) : undefined;
}

export function askForEmulator(name: string, { name: machine, emulator }: Machine): string {
  const words = emulator?.startsWith('qemu-') ? `${emulator} -L /path/to/sysroot` : emulator;
  return `"${name}" is for another machine (${machine}), and has no emulator. Name one in the toolchain file, beside CMAKE_SYSTEM_NAME: set(CMAKE_CROSSCOMPILING_EMULATOR ${words ?? 'program arguments…'}).`;
}

export function isElfFile(file: string): boolean {
  return isElf(headerOf(file));
}

function isElf(header: Buffer): boolean {
  return header.toString('latin1', 0, 4) === '\x7fELF';
}

/** Zeros stand for what cannot be read. */
export function headerOf(file: string, length = HEADER_BYTES): Buffer {
  const header = Buffer.alloc(length);
  if (!statNow(file)?.isFile()) return header;
  let descriptor;
  try {
    descriptor = openSync(file, 'r');
    readSync(descriptor, header);
  } catch {
    // Starting it will say why.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return header;
}

/** Linux starts an emulator by itself where one is registered, as by qemu-user-binfmt, Wine or WSL. */
function hasKernelHandler(program: string): boolean {
  try {
    const header = headerOf(program);
    return readdirSync(BINFMT_FOLDER)
      .filter((name) => name !== 'register')
      .some((name) => handles(readFileSync(path.join(BINFMT_FOLDER, name), 'latin1'), header));
  } catch {
    return false;
  }
}

/** `entry` is the text of a file of binfmt_misc. */
export function handles(entry: string, header: Buffer): boolean {
  const [, offset, magic, mask = ''] =
    /^enabled\n[^]*^offset (\d+)\nmagic (\w+)(?:\nmask (\w+))?/m.exec(entry) ?? [];
  if (magic === undefined) return false;
  const bits = Buffer.from(mask, 'hex');
  return Buffer.from(magic, 'hex').every(
    (byte, index) => ((byte ^ (header[Number(offset) + index] ?? 0)) & (bits[index] ?? 0xff)) === 0,
  );
}
