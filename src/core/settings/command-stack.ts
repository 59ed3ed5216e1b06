import { AsyncLocalStorage } from 'node:async_hooks';
import { UserError } from '../system/errors';

/**
 * Knows which `${command:…}` substitutions the current call is running inside. A command can call back into
 * the extension, and only the asynchronous context ties that call to the one that waits for it.
 */
export class CommandStack {
  private readonly storage = new AsyncLocalStorage<readonly { id: string; isRunning: boolean }[]>();
  private running = 0;

  /** The command being substituted, if the caller was reached through one. */
  get innermost(): string | undefined {
    return this.active().at(-1)?.id;
  }

  async run<T>(id: string, command: () => Promise<T>): Promise<T> {
    const outer = this.active();
    if (outer.some((step) => step.id === id)) {
      throw new UserError(
        `\${command:${id}} is needed to work out its own value. Remove it from that setting.`,
      );
    }
    const step = { id, isRunning: true };
    this.running++;
    try {
      return await this.storage.run([...outer, step], command);
    } finally {
      step.isRunning = false;
      // While enabled, the storage slows every promise of the process, those of other extensions too.
      if (--this.running === 0) this.storage.disable();
    }
  }

  /** Timers that a command set inherit its context, but nothing waits for them once it has returned. */
  private active(): readonly { id: string; isRunning: boolean }[] {
    return this.storage.getStore()?.filter((step) => step.isRunning) ?? [];
  }
}
