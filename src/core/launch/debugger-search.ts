import fs from 'node:fs/promises';
import path from 'node:path';
import type { Toolchain } from '../driver/snapshot';
import { type Environment, findProgram, searchPathOf } from '../system/environment';
import type { Host } from '../system/host';
import { captureProcess } from '../system/process';

const FIRST_GDB_WITH_ADAPTER = 14;
const PROBE_TIMEOUT_MS = 5000;

export type DebugAdapter =
  | { readonly flavour: 'lldb'; readonly command: string }
  | { readonly flavour: 'gdb'; readonly command: string; readonly majorVersion: number };

/** Finds debugger programs, those that came with the compiler first. */
export class DebuggerSearch {
  private readonly compilerFolders: string[];
  /** Such as `arm-none-eabi-`. */
  private readonly targetPrefix: string;

  constructor(
    private readonly host: Host,
    private readonly environment: Environment,
    compiler: Toolchain['compiler'] | undefined,
  ) {
    this.compilerFolders = compiler?.path ? [path.dirname(compiler.path)] : [];
    this.targetPrefix = /^(.+-)(gcc|g\+\+|c\+\+|cc)\b/.exec(path.basename(compiler?.path ?? ''))?.[1] ?? '';
  }

  /** `architecture` is how GDB's names for that of another machine begin. */
  async gdb(architecture?: string): Promise<string | undefined> {
    if (architecture === undefined) return this.find([`${this.targetPrefix}gdb`, 'gdb']);
    const question = ['--batch', '--nx', '-ex', `complete set architecture ${architecture}`];
    for (const name of new Set([`${this.targetPrefix}gdb`, 'gdb-multiarch', 'gdb'])) {
      const command = await this.find([name]);
      if (command && (await this.ask(command, ...question)).includes(architecture)) return command;
    }
    return undefined;
  }

  lldbServer(): Promise<string | undefined> {
    return this.find(['lldb-server']);
  }

  /** What cppdbg needs to drive LLDB. */
  lldbMi(): Promise<string | undefined> {
    return this.find(['lldb-mi']);
  }

  async lldbAdapter(): Promise<DebugAdapter | undefined> {
    // Before LLVM 18 it was called lldb-vscode.
    const command = await this.find(['lldb-dap', 'lldb-vscode']);
    return command ? { flavour: 'lldb', command } : this.xcodeAdapter();
  }

  /** `named` is a GDB that the user has chosen. */
  async gdbAdapter(named?: string, architecture?: string): Promise<DebugAdapter | undefined> {
    const command = named ?? (await this.gdb(architecture));
    const banner = command && (await this.ask(command, '--version'));
    const major = Number(/\s(\d+)\.\d+\S*\s*$/m.exec(banner?.split('\n', 1)[0] ?? '')?.[1]);
    return command && major >= FIRST_GDB_WITH_ADAPTER
      ? { flavour: 'gdb', command, majorVersion: major }
      : undefined;
  }

  private async xcodeAdapter(): Promise<DebugAdapter | undefined> {
    const command =
      this.host.platform === 'darwin' ? (await this.ask('xcrun', '--find', 'lldb-dap')).trim() : '';
    return command ? { flavour: 'lldb', command } : undefined;
  }

  /** Each name as it is, and then with the highest version suffix, as in `lldb-dap-19`. */
  private async find(names: readonly string[]): Promise<string | undefined> {
    const folders = [...this.compilerFolders, ...searchPathOf(this.environment)];
    const environment = this.environment.with([['PATH', folders.join(path.delimiter)]]);
    const present = (await Promise.all(folders.map((folder) => fs.readdir(folder).catch(() => [])))).flat();
    for (const name of names) {
      const versioned = present.filter(
        (file) => file.startsWith(name) && /^-\d+(\.exe)?$/.test(file.slice(name.length)),
      );
      versioned.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
      for (const candidate of [name, ...versioned]) {
        const found = await findProgram(candidate, environment);
        if (found) return found;
      }
    }
    return undefined;
  }

  private async ask(command: string, ...args: string[]): Promise<string> {
    const invocation = { command, args, environment: this.environment };
    const answer = captureProcess(this.host, invocation, { timeoutMs: PROBE_TIMEOUT_MS });
    return answer.then(({ stdout }) => stdout).catch(() => '');
  }
}
