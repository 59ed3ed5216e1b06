import { randomUUID } from 'node:crypto';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Workspace } from '../settings/workspace';
import { abortable } from '../system/async';
import { contains, statNow } from '../system/files';
import { isRunning } from '../system/process-tree';
import { digestOf } from '../system/text';

/** Tells the programs that an operation starts which locks it holds, so that they never wait for their parent. */
const HELD_LOCKS = 'CMAKE_WORKBENCH_LOCKS';
const LOCK_NAME = /^workbench-(\w+)-(\d+)-[\w-]+\.lock$/;
const RETRY_MS = 100;
const HEARTBEAT_MS = 5000;
/** For a holder on another machine or in a container, whose process cannot be looked up. */
const EXPIRY_MS = 30_000;

/**
 * Makes windows and commands take turns in a build directory. Each puts a file of its own there, and has the turn
 * if it then finds no other. Unlike one shared lock file, that of a killed holder can be removed without a race.
 */
export class DirectoryLock {
  private readonly machine = machineDigest();
  private readonly name = `workbench-${this.machine}-${process.pid}-${randomUUID()}.lock`;
  private held:
    { readonly file: string; readonly created?: string; readonly heartbeat: NodeJS.Timeout } | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** For the environment of a tool. */
  get variables(): Record<string, string> {
    return { [HELD_LOCKS]: `${this.inherited} ${this.name}`.trim() };
  }

  /** Calls `onWait` with each holder that it has to wait for. */
  async acquire(
    buildDirectory: string,
    signal: AbortSignal,
    onWait: (holder: string) => void,
  ): Promise<void> {
    const file = path.join(buildDirectory, '.cmake', this.name);
    if (this.held?.file === file) return;
    this.release();
    for (let named; ;) {
      const holder = this.otherHolder(file);
      if (holder === undefined) {
        // Where nothing can be written nothing can be built either, and that failure is explained better.
        if (!this.write(file) || this.otherHolder(file) === undefined) return;
        this.release();
      } else if (holder !== named) {
        onWait((named = holder));
      }
      // At random, so that two who have just stepped back for each other do not meet again.
      await abortable(sleep(RETRY_MS * (1 + Math.random())), signal);
    }
  }

  release(): void {
    if (!this.held) return;
    const { file, created, heartbeat } = this.held;
    this.held = undefined;
    clearInterval(heartbeat);
    attempt(() => {
      rmSync(file, { force: true });
      // An operation that wrote nothing leaves no empty folders behind. One that is in use refuses to go.
      for (
        let folder = path.dirname(file);
        created && contains(created, folder);
        folder = path.dirname(folder)
      )
        rmdirSync(folder);
    });
  }

  private get inherited(): string {
    return this.workspace.host.environment.get(HELD_LOCKS) ?? '';
  }

  private write(file: string): boolean {
    const write = (): { created?: string } => {
      const created = mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, `${this.workspace.frontEnd} (process ${process.pid} on ${os.hostname()})`);
      return { created };
    };
    // Another holder may remove the empty folder between the two calls.
    const written = attempt(write) ?? attempt(write);
    const beat = (): void => attempt(() => utimesSync(file, new Date(), new Date()));
    this.held = { file, ...written, heartbeat: setInterval(beat, HEARTBEAT_MS).unref() };
    return written !== undefined;
  }

  /** It removes the files of holders that are gone. */
  private otherHolder(own: string): string | undefined {
    const folder = path.dirname(own);
    for (const name of attempt(() => readdirSync(folder)) ?? []) {
      const [, machine, pid] = LOCK_NAME.exec(name) ?? [];
      if (machine === undefined || name === this.name || this.inherited.includes(name)) continue;
      const file = path.join(folder, name);
      const isFresh = Date.now() - (statNow(file)?.mtimeMs ?? 0) < EXPIRY_MS;
      if (isFresh && (machine !== this.machine || isRunning(Number(pid)))) {
        const holder = attempt(() => readFileSync(file, 'utf8')) ?? '';
        return holder === '' ? 'another window or command' : holder.slice(0, 500);
      }
      attempt(() => rmSync(file, { force: true }));
    }
    return undefined;
  }
}

/** Equal where process ids mean the same. WSL and containers may share the name of their host. */
function machineDigest(): string {
  return digestOf([os.hostname(), process.platform, attempt(() => readlinkSync('/proc/self/ns/pid'))]);
}

/** Any of these files may vanish at any time, or lie where we may not write. */
function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
