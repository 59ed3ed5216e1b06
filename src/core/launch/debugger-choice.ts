import path from 'node:path';
import type { Snapshot, Toolchain } from '../driver/snapshot';
import { UserError } from '../system/errors';
import type { DebugAdapter, DebuggerSearch } from './debugger-search';
import type { DebugKeys } from './launch-values';
import type { Machine } from './machine';

/** The debug type under which we start `lldb-dap` or GDB ourselves. */
export const OWN_DEBUG_TYPE = 'cmake-native';

export interface DebuggerChoice {
  readonly type: string;
  /** Keys that this debugger needs besides those of the launch. */
  readonly keys?: Readonly<Record<string, unknown>>;
  readonly adapter?: DebugAdapter;
}

/** What has made the program. */
interface BuildTools {
  readonly compiler?: Toolchain['compiler'];
  readonly linker?: string;
}

export interface Circumstances extends BuildTools {
  readonly platform: NodeJS.Platform;
  /** The debug types that installed extensions offer. */
  readonly installedTypes: ReadonlySet<string>;
  readonly search: DebuggerSearch;
  /** What `cmake.debugConfig` says of the debugger. */
  readonly wishes?: Pick<DebugKeys, 'MIMode' | 'miDebuggerPath'>;
  /** To connect to QEMU's stub for that machine, or to `lldb-server`. */
  readonly needs?: Machine | 'lldb';
}

type Candidate = () => Promise<DebuggerChoice | undefined>;

/** Before CMake 3.20, only the cache knows the compiler. */
export function buildToolsOf({ toolchains, cache }: Snapshot): BuildTools {
  const { compiler = { path: (cache.get('CMAKE_CXX_COMPILER') ?? cache.get('CMAKE_C_COMPILER'))?.text } } =
    toolchains.find(({ language }) => language === 'CXX' || language === 'C') ?? {};
  return { compiler, linker: cache.get('CMAKE_LINKER')?.text };
}

/** The first debugger that is installed and can read what this compiler makes, unless the user has named one. */
export async function chooseDebugger(circumstances: Circumstances): Promise<DebuggerChoice> {
  const { platform, compiler = {}, linker = '', needs } = circumstances;
  const all = candidatesIn(circumstances);
  const isClang = /clang/i.test(compiler.id ?? path.win32.basename(compiler.path ?? ''));
  const linksLikeMsvc = /^(lld-|xi)?link(\.exe)?$/i.test(path.win32.basename(linker));
  const makesPdb =
    compiler.id === 'MSVC' ||
    (platform === 'win32' && (linksLikeMsvc || (isClang && !/mingw|msys/i.test(compiler.path ?? ''))));
  const detected = makesPdb
    ? [all.cppvsdbg, all.codeLldb, all.llvm, all.ownLldb]
    : isClang || platform === 'darwin'
      ? [all.codeLldb, all.llvm, all.cppdbgLldb, all.cppdbgGdb, all.ownLldb, all.ownGdb]
      : [all.cppdbgGdb, all.codeLldb, all.llvm, all.ownGdb, all.ownLldb];
  const mode = wishedMode(circumstances);
  const wished = mode ? { gdb: [all.cppdbgGdb, all.ownGdb], lldb: [all.cppdbgLldb] }[mode] : [];
  // lldb-mi connects only to ports.
  const unfit = needs ? [all.cppdbgLldb, ...(needs === 'lldb' ? [all.cppdbgGdb, all.ownGdb] : [])] : [];
  for (const candidate of [...wished, ...detected].filter((one) => !unfit.includes(one))) {
    const choice = await candidate();
    if (choice) return choice;
  }
  if (typeof needs === 'object') {
    throw new UserError(
      `No debugger for ${needs.name} was found. Install LLDB (for lldb-dap), the CodeLLDB extension, or gdb-multiarch 14 or newer. An older gdb-multiarch works with Microsoft's C/C++ extension.`,
    );
  }
  throw new UserError(
    makesPdb
      ? "No debugger was found. Install Microsoft's C/C++ extension or CodeLLDB, or put LLVM's lldb-dap on PATH."
      : "No debugger was found. Install LLDB (for lldb-dap) or GDB 14 or newer, or the CodeLLDB extension. An older GDB works with Microsoft's C/C++ extension.",
  );
}

function wishedMode({ wishes: { MIMode, miDebuggerPath } = {} }: Circumstances): DebugKeys['MIMode'] {
  if (MIMode !== undefined || !miDebuggerPath) return MIMode;
  return /lldb/i.test(path.win32.basename(miDebuggerPath)) ? 'lldb' : 'gdb';
}

function candidatesIn(circumstances: Circumstances) {
  const { platform, installedTypes, search, wishes, needs } = circumstances;
  const architecture = typeof needs === 'object' ? needs.gdbName : undefined;
  const named = (mode: DebugKeys['MIMode']): string | undefined =>
    wishes?.miDebuggerPath && wishedMode(circumstances) === mode ? wishes.miDebuggerPath : undefined;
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
      const miDebuggerPath = named('gdb') ?? (await search.gdb(architecture));
      return miDebuggerPath ? { MIMode: 'gdb', miDebuggerPath, setupCommands } : undefined;
    }),
    cppdbgLldb: extension('cppdbg', async () => {
      const miDebuggerPath = named('lldb') ?? (await search.lldbMi());
      // On macOS the extension brings its own.
      return miDebuggerPath || platform === 'darwin' ? { MIMode: 'lldb', miDebuggerPath } : undefined;
    }),
    ownLldb: own(() => search.lldbAdapter()),
    ownGdb: own(() => search.gdbAdapter(named('gdb'), architecture)),
  };
}
