import { once } from 'node:events';
import net from 'node:net';
import { messageOf, UserError } from '../system/errors';
import { type Disposable, Emitter } from '../system/events';

const RESUMING = new Set(['continue', 'next', 'stepIn', 'stepOut']);
const INSPECTING = new Set(['threads', 'stackTrace', 'scopes', 'variables']);

/**
 * Relays between a debug client and CMake, and keeps from CMake what it would not survive.
 *
 * CMake crashes when it is asked about a frame or a thread that is gone, and VS Code asks from timers that may fire
 * after Continue. CMake takes requests in order, so one that is passed on during a pause is also answered in it.
 */
export class DebuggerConnection implements Disposable {
  private readonly sent = new Emitter<Message>();
  readonly onDidSendMessage = this.sent.event;
  private readonly unanswered = new Map<number, Request>();
  /** The frames that CMake has named since it last stopped. */
  private readonly frames = new Set<number>();
  private threadId: number | undefined;
  private isPaused = false;
  private isConfigured = false;
  private isListening = true;
  private hasTerminated = false;

  static async open(pipeName: string): Promise<DebuggerConnection> {
    const socket = net.connect(pipeName);
    await once(socket, 'connect').catch((error: unknown) => {
      throw new UserError(
        `No CMake waits for a debugger at ${pipeName} (${messageOf(error)}). Start one with --debugger --debugger-pipe, or correct "pipeName".`,
      );
    });
    return new DebuggerConnection(socket);
  }

  private constructor(private readonly socket: net.Socket) {
    const reader = new MessageReader();
    socket.on('data', (chunk: Buffer) => {
      try {
        for (const message of reader.push(chunk)) this.receive(message);
      } catch {
        // Whatever is at the other end does not speak the protocol.
        socket.destroy();
      }
    });
    // "close" follows every error.
    socket.on('error', () => undefined).on('close', () => this.finish());
  }

  handleMessage(message: object): void {
    const request = message as Request;
    if (this.isListening && this.isSafe(request)) {
      this.unanswered.set(request.seq, request);
      this.write(request);
    } else {
      this.answer(request);
    }
  }

  /** Lets CMake run to its end. It is left to close the pipe, because writing to a closed one kills it. */
  dispose(): void {
    if (this.isListening) this.write(ownRequest('disconnect'));
  }

  private isSafe({ command, arguments: args }: Request): boolean {
    if (command === 'evaluate' && args?.frameId !== undefined)
      return this.isPaused && this.frames.has(args.frameId);
    return this.isPaused || !(RESUMING.has(command) || INSPECTING.has(command));
  }

  private write(request: Request): void {
    const { command } = request;
    if (command === 'disconnect') {
      // CMake would wait for this for ever, even with its client gone.
      if (!this.isConfigured) this.write(ownRequest('configurationDone'));
      this.isListening = false;
    }
    if (command === 'configurationDone') this.isConfigured = true;
    if (RESUMING.has(command)) this.isPaused = false;
    this.socket.write(frame(request));
  }

  private receive(message: Message): void {
    const { event, body, request_seq: answered } = message;
    if (answered !== undefined && !this.unanswered.delete(answered)) return;
    if (event === 'stopped') {
      this.isPaused = true;
      this.frames.clear();
    }
    if (event === 'thread') this.threadId = body?.reason === 'started' ? body.threadId : undefined;
    if (event === 'terminated') this.hasTerminated = true;
    for (const { id } of body?.stackFrames ?? []) this.frames.add(id);
    this.sent.fire(message);
  }

  /** Answers in CMake's place. A request that merely came late is no error to show. */
  private answer({ seq, command }: Request): void {
    const bodies: Partial<Record<string, object>> = {
      threads: { threads: this.threadId === undefined ? [] : [{ id: this.threadId, name: 'CMake script' }] },
      stackTrace: { stackFrames: [] },
      scopes: { scopes: [] },
      variables: { variables: [] },
    };
    const success = INSPECTING.has(command) || RESUMING.has(command) || command === 'disconnect';
    const outcome = success
      ? { body: bodies[command] ?? {} }
      : { message: this.isListening ? 'CMake is not paused there.' : 'CMake has left the debugger.' };
    this.sent.fire({ seq: 0, type: 'response', request_seq: seq, command, success, ...outcome });
  }

  /** A CMake that was killed has said nothing, and the session must end all the same. */
  private finish(): void {
    this.isListening = false;
    this.threadId = undefined;
    for (const request of this.unanswered.values()) this.answer(request);
    if (!this.hasTerminated) this.sent.fire({ seq: 0, type: 'event', event: 'terminated' });
  }
}

/** Clients count from 1, so the answer reaches none of them. */
function ownRequest(command: string): Request {
  return { seq: 0, type: 'request', command, arguments: {} };
}

/** A message of the Debug Adapter Protocol, as far as it is read here. */
export interface Message {
  readonly seq: number;
  readonly type: 'request' | 'response' | 'event';
  readonly command?: string;
  readonly event?: string;
  readonly request_seq?: number;
  readonly success?: boolean;
  readonly body?: {
    readonly exitCode?: number;
    readonly reason?: string;
    readonly threadId?: number;
    readonly stackFrames?: readonly { readonly id: number }[];
  };
}

export interface Request extends Message {
  readonly command: string;
  readonly arguments?: { readonly frameId?: number };
}

const HEADER_END = '\r\n\r\n';

export function frame(message: Message): string {
  const json = JSON.stringify(message);
  return `Content-Length: ${Buffer.byteLength(json)}${HEADER_END}${json}`;
}

/** Cuts a stream into messages. Throws on anything else. */
export class MessageReader {
  private rest = Buffer.alloc(0);

  *push(chunk: Buffer): Generator<Message> {
    this.rest = Buffer.concat([this.rest, chunk]);
    for (let header; (header = this.rest.indexOf(HEADER_END)) >= 0;) {
      const length = /Content-Length: *(\d+)/.exec(this.rest.toString('latin1', 0, header))?.[1];
      if (length === undefined) throw new Error('A message has no length.');
      const start = header + HEADER_END.length;
      const end = start + Number(length);
      if (this.rest.length < end) return;
      const json = this.rest.toString('utf8', start, end);
      this.rest = this.rest.subarray(end);
      yield JSON.parse(json) as Message;
    }
  }
}
