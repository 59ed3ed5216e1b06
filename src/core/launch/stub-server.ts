import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram } from '../system/environment';
import { CancelledError, UserError } from '../system/errors';
import type { Host } from '../system/host';
import { runProcess } from '../system/process';
import { quote } from '../system/quoting';
import { type DebugStub, lldbConnection, type StubAddress } from './debug-stub';
import type { Launch } from './launch';

const POLL_MS = 20;
const START_TIMEOUT_MS = 60_000;
/** How long a launcher may take to tidy up once the debugger has gone. */
const GRACE_MS = 1000;
const INTERRUPT = '\x03';

export interface StubRequest {
  readonly host: Host;
  readonly launch: Launch;
  readonly stub: DebugStub;
  /** The terminal device for what the launch does not redirect. */
  readonly terminal: string;
  readonly signal?: AbortSignal;
}

/**
 * Where a debugger reaches a stub: a socket in a folder that only this user can enter. Each connection gets a run
 * of its own, which makes Restart work, and no run outlives its connection.
 */
export class StubServer {
  readonly address: StubAddress;
  private readonly server = net.createServer((client) => void this.serve(client));
  private readonly runs: StubRun[] = [];
  /** Started ahead, so that a failure is an error of Debug, and not a riddle from the debugger. */
  private waiting: net.Socket | undefined;

  private constructor(
    private readonly request: StubRequest,
    private readonly folder: string,
  ) {
    this.address = { socket: path.join(folder, 'debugger'), lldbScript: path.join(folder, 'connect.lldb') };
  }

  static async start(request: StubRequest): Promise<StubServer> {
    // The path of a socket is short, and debuggers take it unquoted.
    const parent = /^[\w./-]{1,60}$/.test(os.tmpdir()) ? os.tmpdir() : '/tmp';
    const started = new StubServer(request, await fs.mkdtemp(path.join(parent, 'cmake-workbench-')));
    try {
      await assertCanStart(request.launch);
      started.waiting = await started.run();
      const { socket, lldbScript } = started.address;
      await fs.writeFile(lldbScript, `${lldbConnection(socket)}\n`);
      await once(started.server.listen(socket), 'listening');
      return started;
    } catch (error) {
      await started.dispose();
      throw error;
    }
  }

  /** Resolves once every process is gone. */
  async dispose(): Promise<void> {
    this.server.close();
    await Promise.all(this.runs.map((run) => run.end()));
    await fs.rm(this.folder, { recursive: true, force: true });
  }

  private run(): Promise<net.Socket> {
    const run = new StubRun(this.request, path.join(this.folder, `stub-${this.runs.length}`));
    this.runs.push(run);
    return run.connect();
  }

  private async serve(client: net.Socket): Promise<void> {
    client.on('error', () => client.destroy());
    const connecting = this.waiting ?? this.run().catch(() => undefined);
    const run = this.runs.at(-1);
    this.waiting = undefined;
    client.on('close', () => void run?.end());
    const stub = await connecting;
    if (!stub || stub.destroyed) return void client.destroy();
    stub.on('close', () => client.end()).pipe(client);
    client.on('data', (bytes: Buffer) => {
      if (bytes.toString('latin1') !== INTERRUPT || !run?.interrupt()) stub.write(bytes);
    });
  }
}

class StubRun {
  private readonly abort = new AbortController();
  private readonly ended: Promise<unknown>;
  private hasEnded = false;
  private connection: net.Socket | undefined;
  private pid: number | undefined;

  constructor(
    private readonly request: StubRequest,
    private readonly socket: string,
  ) {
    const { host, launch, stub, terminal } = request;
    const { words, environment } = stub.commandFor(socket);
    const redirections = [
      `<${quote(launch.stdin ?? terminal, 'posix')}`,
      launch.stdout ? `>${quote(launch.stdout, 'posix')}` : `>>${quote(terminal, 'posix')}`,
      `2>>${quote(terminal, 'posix')}`,
    ];
    const args = ['-c', `echo $$; exec "$@" ${redirections.join(' ')}`, 'sh', ...words];
    const invocation = { command: '/bin/sh', args, cwd: launch.cwd, environment };
    const { signal } = this.abort;
    // The debugger tells how the program has ended.
    this.ended = runProcess(host, invocation, ([pid]) => (this.pid ??= Number(pid)), { signal })
      .catch(() => undefined)
      .finally(() => (this.hasEnded = true));
  }

  async connect(): Promise<net.Socket> {
    const { launch, stub, signal } = this.request;
    for (const deadline = Date.now() + START_TIMEOUT_MS; !this.hasEnded && Date.now() < deadline;) {
      signal?.throwIfAborted();
      const connection = net.connect(this.socket).on('error', () => undefined);
      if (await once(connection, 'connect').catch(() => undefined)) return (this.connection = connection);
      await sleep(POLL_MS);
    }
    const advice =
      stub.kind === 'qemu'
        ? 'QEMU must be 5.1 or later, and needs "-L" with the sysroot for a program that is not linked statically'
        : 'Its TEST_LAUNCHER must run the command that it is given on this machine';
    throw new UserError(`"${launch.name}" did not wait for the debugger. See its terminal. ${advice}.`);
  }

  /** QEMU reads nothing from the debugger while the program runs, but it stops for a signal. */
  interrupt(): boolean {
    try {
      const isQemu = readFileSync(`/proc/${this.pid}/comm`, 'utf8').startsWith('qemu-');
      return isQemu && !this.hasEnded && process.kill(Number(this.pid), 'SIGINT');
    } catch {
      return false;
    }
  }

  async end(): Promise<void> {
    // While the connection is open, a program that has stopped does not run on.
    if (this.connection?.readableEnded) await Promise.race([this.ended, sleep(GRACE_MS)]);
    this.abort.abort(new CancelledError());
    await this.ended;
    this.connection?.destroy();
  }
}

async function assertCanStart({ name, launchers = [], cwd, isCwdOpen, environment }: Launch): Promise<void> {
  if (isCwdOpen) {
    throw new UserError(
      `The working directory of "${name}", ${cwd}, has a variable that its launcher does not know. Give it another with "CMake: Set Launch Options".`,
    );
  }
  const [command = ''] = launchers;
  if (await findProgram(command.includes('/') ? path.resolve(cwd, command) : command, environment)) return;
  const hint = path.basename(command).startsWith('qemu-') ? ' (the package is often called qemu-user)' : '';
  throw new UserError(`"${name}" is started by ${command}, which was not found. Install it${hint}.`);
}
