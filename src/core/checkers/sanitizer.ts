import fs from 'node:fs/promises';
import path from 'node:path';
import type { CMakeDriver } from '../driver/cmake-driver';
import { stripColours } from '../problems/output-reader';
import { findProgram } from '../system/environment';
import { contains } from '../system/files';
import { isBuiltByMsvc, STARTED_VARIABLE } from './checker-build';
import type { Report, Tool } from './report';
import { parseSanitizerOutput } from './sanitizer-output';

const STARTED = 'started';
/** A runtime reads several of these, and the last has the say. */
const VARIABLES = ['ASAN_OPTIONS', 'LSAN_OPTIONS', 'TSAN_OPTIONS', 'UBSAN_OPTIONS'];
/** They come after the user's own options, since the reports could not be read without them. */
const READABLE =
  'symbolize=1:color=never:strip_path_prefix="":stack_trace_format=DEFAULT:symbolize_vs_style=0';

const RANDOM_ADDRESSES =
  'This runtime does not cope with how widely the kernel spreads addresses. Use a newer compiler, or run: sudo sysctl vm.mmap_rnd_bits=28';

/** What a runtime says when it gives up, and what to do about it. The first that fits counts. */
const BREAKDOWNS: readonly (readonly [RegExp, string])[] = [
  [
    /Sanitizer: unexpected memory mapping|Shadow memory range interleaves|incompatible memory layout/,
    RANDOM_ADDRESSES,
  ],
  [
    /LeakSanitizer has encountered a fatal error/,
    'Leaks cannot be checked under a debugger, strace or an emulator, or where ptrace is forbidden. To do without, set ASAN_OPTIONS=detect_leaks=0',
  ],
  [/ASan runtime does not come first/, 'The program is not built with the sanitizer, or LD_PRELOAD is set'],
  [
    /error while loading shared libraries: lib(?:[at]san|ubsan|clang_rt)/,
    'Install that library, or add its folder to LD_LIBRARY_PATH',
  ],
  [/Sanitizer: (?:failed to (?:read|parse) suppressions|ERROR: )/, 'Correct the options of the sanitizer'],
  [
    /^(?:==\d+==)?(?:FATAL: \w+Sanitizer|ERROR: \w+Sanitizer failed|.*Sanitizer:? CHECK failed|ReserveShadowMemoryRange failed)/,
    'See the output',
  ],
];

/** Reports go to files, one for each process, where no script can swallow them and no thread can garble them. */
export async function sanitizer(driver: CMakeDriver): Promise<Tool> {
  const symbolizer = await findSymbolizer(driver);
  const { buildDirectory } = driver.setup;
  const isMsvc = isBuiltByMsvc(driver);
  return ({ program, environment }, folder) => {
    const before = symbolizer ? `external_symbolizer_path=${quoted(symbolizer)}` : '';
    const after = `${READABLE}:log_path=${quoted(path.join(folder, 'log'))}`;
    const options = VARIABLES.map((name) => {
      const parts = [before, environment.get(name), after, name === 'UBSAN_OPTIONS' && 'print_stacktrace=1'];
      return [name, parts.filter(Boolean).join(':')] as const;
    });
    return {
      variables: { ...Object.fromEntries(options), [STARTED_VARIABLE]: path.join(folder, STARTED) },
      async read(output, findFile) {
        const names = await fs.readdir(folder);
        const hasChecked = isMsvc ? contains(buildDirectory, program) : names.includes(STARTED);
        const logs = [];
        for (const name of names)
          logs.push((await fs.readFile(path.join(folder, name), 'utf8')).split(/\r?\n/));
        // A child that was given another environment reports on standard error.
        const printed = output.map(stripColours);
        const reports = [
          ...logs.flatMap((lines) => parseSanitizerOutput(lines, findFile)),
          ...parseSanitizerOutput(printed, findFile)
            .filter(({ stacks }) => stacks.length > 0)
            .map((report) => ({ ...report, text: [] })),
        ];
        return {
          reports: [...reports, ...breakdownIn([...logs.flat(), ...printed], hasChecked)],
          hasChecked,
        };
      },
    };
  };
}

function breakdownIn(lines: readonly string[], hasStarted: boolean): Report[] {
  const beforeMain = hasStarted ? [] : [[/^AddressSanitizer:DEADLYSIGNAL/, RANDOM_ADDRESSES] as const];
  for (const [pattern, advice] of [...BREAKDOWNS, ...beforeMain]) {
    const line = lines.find((other) => pattern.test(other))?.replace(/^==\d+==/, '');
    if (line === undefined) continue;
    const message = `The checker broke down: ${line.replace(/\.$/, '')}. ${advice}.`;
    return [{ kind: 'not-checked', message, stacks: [], text: [line] }];
  }
  return [];
}

/** Clang's runtimes need it for lines. They find it only on PATH, and only without a version in its name. */
async function findSymbolizer({ snapshot, setup }: CMakeDriver): Promise<string | undefined> {
  const { path: compiler, version = '' } =
    snapshot?.toolchains.find(({ compiler: { id } }) => id === 'Clang')?.compiler ?? {};
  if (compiler === undefined) return undefined;
  const { variables } = setup.build.environment;
  const beside = [path.dirname(await fs.realpath(compiler).catch(() => compiler))];
  return (
    (await findProgram('llvm-symbolizer', variables, beside)) ??
    findProgram(`llvm-symbolizer-${parseInt(version)}`, variables)
  );
}

function quoted(value: string): string {
  return value.includes('"') ? `'${value}'` : `"${value}"`;
}
