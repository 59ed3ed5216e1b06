import type { Toolchain } from '../driver/snapshot';
import type { Environment } from '../system/environment';
import { UserError } from '../system/errors';
import type { DebugAdapter, DebuggerSearch } from './debugger-search';
import type { Launch } from './launch';

/** The debug type under which we start `lldb-dap` or GDB ourselves. */
export const OWN_DEBUG_TYPE = 'cmake-native';

export interface DebuggerChoice {
  readonly type: string;
  /** Keys that this debugger needs besides those of the launch. */
  readonly keys?: Readonly<Record<string, unknown>>;
  readonly adapter?: DebugAdapter;
}

export interface Circumstances {
  readonly platform: NodeJS.Platform;
  readonly compiler: Toolchain['compiler'] | undefined;
  /** The debug types that installed extensions offer. */
  readonly installedTypes: ReadonlySet<string>;
  readonly search: DebuggerSearch;
}

type Candidate = () => Promise<DebuggerChoice | undefined>;

/** The first debugger that is installed and can read what this compiler makes. */
export async function chooseDebugger(circumstances: Circumstances): Promise<DebuggerChoice> {
  const { platform, compiler } = circumstances;
  const all = candidatesIn(circumstances);
  const isClang = compiler?.id?.includes('Clang') ?? false;
  const makesPdb =
    compiler?.id === 'MSVC' || (platform === 'win32' && isClang && !/mingw|msys/i.test(compiler?.path ?? ''));
  const order = makesPdb
    ? [all.cppvsdbg, all.codeLldb, all.llvm, all.ownLldb]
    : isClang || platform === 'darwin'
      ? [all.codeLldb, all.llvm, all.cppdbgLldb, all.cppdbgGdb, all.ownLldb, all.ownGdb]
      : [all.cppdbgGdb, all.codeLldb, all.llvm, all.ownGdb, all.ownLldb];
  for (const candidate of order) {
    const choice = await candidate();
    if (choice) return choice;
  }
  throw new UserError(
    makesPdb
      ? "No debugger was found. Install Microsoft's C/C++ extension or CodeLLDB, or put LLVM's lldb-dap on PATH."
      : "No debugger was found. Install LLDB (for lldb-dap) or GDB 14 or newer, or the CodeLLDB extension. An older GDB works with Microsoft's C/C++ extension.",
  );
}

function candidatesIn({ platform, installedTypes, search }: Circumstances) {
  const extension =
    (type: string, findKeys: () => Promise<DebuggerChoice['keys']> = () => Promise.resolve({})): Candidate =>
    async () => {
      const keys = installedTypes.has(type) ? await findKeys() : undefined;
      return keys && { type, keys };
    };
  const own =
    (find: () => Promise<DebugAdapter | undefined>): Candidate =>
    async () => {
      const adapter = await find();
      return adapter && { type: OWN_DEBUG_TYPE, adapter };
    };
  const setupCommands = [{ text: '-enable-pretty-printing', ignoreFailures: true }];

  return {
    cppvsdbg: extension('cppvsdbg'),
    codeLldb: extension('lldb'),
    llvm: extension('lldb-dap', async () => {
      const adapter = await search.lldbAdapter();
      return adapter && { debugAdapterExecutable: adapter.command };
    }),
    cppdbgGdb: extension('cppdbg', async () => {
      const miDebuggerPath = await search.gdb();
      return miDebuggerPath ? { MIMode: 'gdb', miDebuggerPath, setupCommands } : undefined;
    }),
    cppdbgLldb: extension('cppdbg', async () => {
      const miDebuggerPath = await search.lldbMi();
      // On macOS the extension brings its own.
      return miDebuggerPath || platform === 'darwin' ? { MIMode: 'lldb', miDebuggerPath } : undefined;
    }),
    ownLldb: own(() => search.lldbAdapter()),
    ownGdb: own(() => search.gdbAdapter()),
  };
}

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
