import { stripColours } from '../problems/colours';
import type { OutputReader, ParseOptions } from '../problems/problem-ledger';
import { progressOf } from '../problems/status-line';
import type { Workspace } from '../settings/workspace';
import type { BuildSetup } from '../setup/build-setup';
import { AsyncCache } from '../system/async';
import type { Decode } from '../system/line-splitter';
import { outputDecoder } from '../system/output-encoding';
import { type Invocation, type OutputStream, runProcess } from '../system/process';
import { commandLine, defaultDialect } from '../system/quoting';

/** What an operation hands to the work that it consists of. */
export interface RunContext {
  readonly signal: AbortSignal;
  /** `fraction` is from 0 to 1, where the tool tells it. */
  report(activity: string, fraction?: number): void;
  onLines(lines: readonly string[], stream: OutputStream): void;
  readonly terminal?: Terminal;
}

/** A terminal in which a job runs, as a task does. */
export interface Terminal {
  /** The lines still have their colours. */
  write(lines: readonly string[]): void;
  readonly environment?: Readonly<Record<string, string>>;
  /** For the tools that work in any directory. */
  readonly cwd?: string;
}

interface Run {
  readonly activity: string;
  readonly setup: BuildSetup;
  readonly invocation: Invocation;
  readonly notes?: readonly string[];
  /** Gets the output without its colours. */
  readonly onLines?: (lines: readonly string[], stream: OutputStream) => void;
  readonly beginReading?: (options: ParseOptions) => OutputReader;
}

/** Runs CMake, and sends its output to the log, the problem parsers and the progress display. */
export class ToolRunner {
  private readonly decoders = new AsyncCache<Decode>();

  constructor(private readonly workspace: Workspace) {}

  async run(run: Run, context: RunContext): Promise<number> {
    const { activity, setup, notes = [], beginReading } = run;
    const { terminal } = context;
    const invocation = placed(run, terminal);

    const { host, log } = this.workspace;
    const settings = this.workspace.settings();
    const encoding = settings.get('outputLogEncoding');
    const decode = await this.decoders.get(encoding, () => outputDecoder(host, encoding));
    const reader = beginReading?.({
      sourceDirectory: setup.sourceDirectory,
      buildDirectory: setup.buildDirectory,
      parsers: settings.get('enabledOutputParsers'),
      matchers: settings.get('additionalBuildProblemMatchers'),
      platform: host.platform,
      warn: (message) => log.warn(message),
    });
    const onLines = (lines: readonly string[], stream: OutputStream): void => {
      const plain = lines.map(stripColours);
      log.toolOutput(plain);
      run.onLines?.(plain, stream);
      context.onLines(plain, stream);
      terminal?.write(lines);
      reader?.read(plain, stream);
      const fraction = progressOf(plain);
      if (fraction !== undefined) context.report(activity, fraction);
    };

    context.report(activity);
    for (const note of notes) log.warn(note);
    const announcement = `Running ${describeInvocation({ ...invocation, args: host.secrets.maskArguments(invocation.args) })}`;
    log.info(announcement);
    terminal?.write([...notes, announcement]);
    const start = performance.now();
    try {
      const exitCode = await runProcess(host, invocation, onLines, { signal: context.signal, decode });
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      if (exitCode === 0) log.info(`${activity} finished in ${seconds} s.`);
      else log.error(`${activity} failed with exit code ${exitCode} after ${seconds} s.`);
      return exitCode;
    } finally {
      reader?.end();
    }
  }
}

function placed({ setup, invocation }: Run, terminal: Terminal | undefined): Invocation {
  // Ninja and CMake strip colours from a pipe unless this is set.
  const variables = terminal ? { CLICOLOR_FORCE: '1', ...terminal.environment } : {};
  return {
    ...invocation,
    cwd: invocation.cwd ?? terminal?.cwd ?? setup.buildDirectory,
    environment: invocation.environment.with(Object.entries(variables)),
  };
}

/** The command, ready to paste into the platform's shell. */
export function describeInvocation({ command, args, environment }: Invocation): string {
  return commandLine([command, ...args], defaultDialect(environment.platform));
}
