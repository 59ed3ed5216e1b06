import type { ChildProcess } from 'node:child_process';
import spawn from 'cross-spawn';
import * as z from 'zod';
import { checkOrThrow, looseText } from '../documents/validation';
import { messageOf } from '../system/errors';
import { Emitter } from '../system/events';
import type { Host } from '../system/host';
import { assertTrusted } from '../system/process';
import { frame, type InlineAdapter, type Message, MessageReader, type Request } from './debug-protocol';
import { redirectionWords } from './terminal-command';

/** It starts the program on `launch`, without waiting for the breakpoints (GDB bug 32090). */
const HASTY_VERSION = 15;
/** Older ones split the path of the program at its spaces. */
const FIRST_VERSION_TO_QUOTE = 16;
/** How long GDB may take to end by itself once its input is closed. */
const GRACE_MS = 2000;

/** That of our own request, far from those of the editor. */
const RESUME_SEQ = 2 ** 30;

const configurationSchema = z.object({
  program: z.string(),
  env: z.record(z.string(), looseText.nullable()).default({}),
  stdin: z.string().optional(),
  stdout: z.string().optional(),
  /** The socket of a stub, behind which the program has already started. */
  target: z.string().optional(),
  initCommands: z.array(z.string()).default([]),
  stopAtBeginningOfMainSubprogram: z.boolean().optional(),
});

/** Runs GDB's own debug adapter, and relays to it so that all its releases behave alike. */
export class GdbAdapter implements InlineAdapter {
  private readonly sent = new Emitter<Message>();
  readonly onDidSendMessage = this.sent.event;
  private readonly gdb: ChildProcess;
  private readonly program: string;
  private readonly version: number;
  private readonly unanswered = new Map<number, Request>();
  private heldLaunch: Request | undefined;
  private isConfigured = false;
  /** After connecting to a stub, GDB leaves the program stopped. It is resumed once these have been answered. */
  private readonly beforeResume: Set<string | undefined>;
  /** Why no more answers will come. */
  private ending: string | undefined;

  /** `configuration` is that of the session, once VS Code has resolved its variables. */
  constructor(
    host: Host,
    { command, majorVersion }: { readonly command: string; readonly majorVersion: number },
    configuration: unknown,
    cwd: string,
  ) {
    assertTrusted(host);
    const { program, env, target, initCommands, stopAtBeginningOfMainSubprogram, ...files } = checkOrThrow(
      configurationSchema,
      configuration,
      (path) => `"${path.join('.')}" in cmake.debugConfig`,
    );
    this.program = program;
    this.version = majorVersion;
    const resumes = target && !stopAtBeginningOfMainSubprogram;
    this.beforeResume = new Set(resumes ? ['attach', 'configurationDone', 'continue'] : []);
    const redirections = redirectionWords(files, 'posix').join(' ');
    const args = [
      ...['--quiet', '--interpreter=dap'],
      // The adapter escapes every argument, but the wrapper reaches the shell as it is.
      ...(redirections ? ['-ex', `set exec-wrapper /bin/sh -c 'exec "$0" "$@"' ${redirections}`] : []),
      ...(majorVersion === HASTY_VERSION || target ? [`--se=${program}`] : []),
      ...initCommands.flatMap((text) => ['-ex', text]),
    ];
    // The program inherits it. The adapter's `env` would replace the whole environment.
    const environment = host.environment.with(
      Object.entries(env).map(([name, value]) => [name, value ?? undefined]),
    );
    this.gdb = spawn(command, args, { cwd, env: environment.toRecord(), windowsHide: true });
    this.listen(command);
  }

  handleMessage(message: object): void {
    const request = message as Request;
    if (this.ending !== undefined) {
      this.answer(request);
      return;
    }
    if (request.type === 'request') this.unanswered.set(request.seq, request);
    if (request.command === 'launch') this.heldLaunch = this.launchForGdb(request);
    else this.gdb.stdin?.write(frame(request));

    this.isConfigured ||= request.command === 'configurationDone';
    if (!this.heldLaunch || (this.version === HASTY_VERSION && !this.isConfigured)) return;
    this.gdb.stdin?.write(frame(this.heldLaunch));
    this.heldLaunch = undefined;
  }

  dispose(): void {
    this.gdb.stdin?.end();
    setTimeout(() => this.gdb.kill(), GRACE_MS).unref();
  }

  private launchForGdb(request: Request): Request {
    const { program, version } = this;
    const target = request.arguments?.target;
    if (target) return { ...request, command: 'attach', arguments: { target } };
    const escaped = version < FIRST_VERSION_TO_QUOTE ? program.replace(/[\s'"\\]/g, '\\$&') : program;
    // The hasty one has the program already, so that it can place the breakpoints that come first.
    const changes = { env: undefined, program: version === HASTY_VERSION ? undefined : escaped };
    return { ...request, arguments: { ...request.arguments, ...changes } };
  }

  private listen(command: string): void {
    const { gdb } = this;
    const reader = new MessageReader();
    gdb.stdout?.on('data', (chunk: Buffer) => {
      try {
        for (const message of reader.push(chunk)) {
          if (message.request_seq !== undefined) this.unanswered.delete(message.request_seq);
          if (this.isPartOfResuming(message)) continue;
          this.sent.fire(message.command === 'attach' ? { ...message, command: 'launch' } : message);
        }
      } catch {
        this.finish(`${command} does not speak the Debug Adapter Protocol.`);
        gdb.kill();
      }
    });
    let complaint = '';
    gdb.stderr?.on('data', (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(-500)));
    // Writing fails only once GDB has ended, which is reported below.
    gdb.stdin?.on('error', () => undefined);
    gdb.on('error', (error) => this.finish(`${command} did not start: ${messageOf(error)}.`));
    gdb.on('close', () => this.finish(`${command} has ended. ${complaint}`.trim()));
  }

  private isPartOfResuming({ command, event, body, request_seq: seq }: Message): boolean {
    if (this.beforeResume.delete(command) && this.beforeResume.size === 1) {
      const resume = { seq: RESUME_SEQ, command: 'continue', arguments: { threadId: 1 } };
      this.gdb.stdin?.write(frame({ ...resume, type: 'request' }));
    }
    const isFirstStop = event === 'stopped' && this.beforeResume.size > 0 && body?.reason !== 'breakpoint';
    return isFirstStop || seq === RESUME_SEQ;
  }

  private finish(reason: string): void {
    if (this.ending !== undefined) return;
    this.ending = reason;
    for (const request of this.unanswered.values()) this.answer(request);
    this.sent.fire({ seq: 0, type: 'event', event: 'terminated' });
  }

  private answer({ seq, command }: Request): void {
    const outcome = { success: command === 'disconnect', message: this.ending };
    this.sent.fire({ seq: 0, type: 'response', request_seq: seq, command, ...outcome });
  }
}
