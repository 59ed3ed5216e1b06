import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { Toolchain } from '../driver/snapshot';
import { type Environment, findProgram } from '../system/environment';
import { UserError } from '../system/errors';
import { realPathOf } from '../system/files';
import type { Host } from '../system/host';
import { captureProcess, runProcess } from '../system/process';
import { GcovTextParser, parseGcovJson, type UnitCoverage } from './gcov-output';

const PROBE_TIMEOUT_MS = 10_000;

type Compiler = Toolchain['compiler'];

/** The program that reads one compiler's counters: its gcov, or its llvm-cov. */
export class Gcov {
  private constructor(
    private readonly host: Host,
    private readonly environment: Environment,
    private readonly command: string,
    private readonly isLlvm: boolean,
  ) {}

  static async of(compiler: Compiler, host: Host, environment: Environment): Promise<Gcov> {
    const isLlvm = compiler.id !== 'GNU';
    const [major = ''] = compiler.version?.split('.') ?? [];
    const ask = (command: string, ...args: string[]): Promise<string> =>
      captureProcess(host, { command, args, environment }, { timeoutMs: PROBE_TIMEOUT_MS }).then(
        ({ stdout }) => stdout,
        () => '',
      );
    const ofXcode = compiler.id === 'AppleClang' ? [(await ask('xcrun', '--find', 'llvm-cov')).trim()] : [];
    for (const name of [...ofXcode.filter(Boolean), ...(await candidatesFor(compiler, major))]) {
      const command = await findProgram(name, environment);
      if (!command) continue;
      // The format of GCC's counters changes with its version.
      const fits = isLlvm || new RegExp(`^.*\\) ${major}\\.`).test(await ask(command, '--version'));
      if (fits) return new Gcov(host, environment, command, isLlvm);
    }
    throw new UserError(
      isLlvm
        ? `Coverage with ${compiler.path} needs llvm-cov, which was not found beside it or on PATH. Install LLVM's tools (on Debian and Ubuntu, the package llvm-${major}).`
        : `Coverage with ${compiler.path} needs gcov ${major}, which was not found beside it or on PATH. Install the package of GCC ${major} that has it (on Debian and Ubuntu, gcc-${major}).`,
    );
  }

  /** How many objects to `read` at once. llvm-cov takes far longer to start than to read one. */
  get batchSize(): number {
    return this.isLlvm ? 32 : 1;
  }

  /** Takes the `.gcno` files of objects. Without a `.gcda` file beside one, its counts are zero. */
  async read(notes: readonly string[], buildDirectory: string, signal: AbortSignal): Promise<UnitCoverage[]> {
    if (!this.isLlvm) return Promise.all(notes.map((file) => this.readJson(file, signal)));
    const parser = new GcovTextParser();
    await this.run(['gcov', '-b', '-c', '-m', '-t', ...notes], buildDirectory, signal, (line) =>
      parser.read(line),
    );
    return notes.map((file) => ({ files: parser.files.get(file) ?? [] }));
  }

  /** Through a file, since it is one line of many megabytes. */
  private async readJson(notes: string, signal: AbortSignal): Promise<UnitCoverage> {
    const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'cmake-workbench-'));
    try {
      await this.run(['--json-format', '--branch-probabilities', notes], folder, signal);
      const [name] = await fs.readdir(folder);
      if (name === undefined) return { files: [] };
      const bytes = await promisify(gunzip)(await fs.readFile(path.join(folder, name)));
      return parseGcovJson(bytes.toString());
    } finally {
      await fs.rm(folder, { recursive: true, force: true });
    }
  }

  private async run(
    args: readonly string[],
    cwd: string,
    signal: AbortSignal,
    onLine?: (line: string) => void,
  ): Promise<void> {
    const { host, command, environment } = this;
    let complaint = '';
    const exitCode = await runProcess(
      host,
      { command, args, cwd, environment },
      (lines, stream) => {
        if (stream === 'stderr') complaint ||= lines.join(' ').slice(0, 300);
        else for (const line of lines) onLine?.(line);
      },
      { signal },
    );
    if (exitCode !== 0)
      throw new UserError(
        `${command} could not read ${args.at(-1)}: ${complaint || `exit code ${exitCode}`}`,
      );
  }
}

/** Likeliest first: beside the compiler and named like it, as `aarch64-linux-gnu-gcov-12` is. */
async function candidatesFor({ id, path: written = '' }: Compiler, major: string): Promise<Set<string>> {
  const tool = id === 'GNU' ? 'gcov' : 'llvm-cov';
  const compilers = [await realPathOf(written), written];
  const names = compilers.flatMap((file) => {
    const [, prefix, suffix = ''] =
      /^(.*-|)(?:gcc|g\+\+|c\+\+|cc|clang\+\+|clang)(-[\w.-]*?\d)?(?:-posix|-win32)?(?:\.exe)?$/.exec(
        path.basename(file),
      ) ?? [];
    return prefix === undefined ? [] : [`${prefix}${tool}${suffix}`, `${prefix}${tool}`];
  });
  names.push(`${tool}-${major}`, tool);
  const beside = compilers.flatMap((file) => names.map((name) => path.join(path.dirname(file), name)));
  return new Set([...beside, ...names]);
}
