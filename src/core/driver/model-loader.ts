import type { BuildLocation } from '../setup/build-setup';
import { Sequence } from '../system/async';
import { messageOf } from '../system/errors';
import { type Disposable, Emitter } from '../system/events';
import { FileWatcher } from '../system/file-watcher';
import { isSameFile } from '../system/files';
import type { Log } from '../system/host';
import { ReplyReader } from './file-api/reply-reader';
import type { Snapshot } from './snapshot';

/** What a build directory holds right now. */
export type Reply = Snapshot | 'missing' | 'damaged';

/** Holds a project's last good snapshot, and follows configures that run outside the editor. */
export class ModelLoader implements Disposable {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;

  snapshot: Snapshot | undefined;
  private location: BuildLocation | undefined;
  private reader: ReplyReader | undefined;
  /** A file that is saved while CMake runs is older than the reply, though CMake may not have seen it. */
  private savedDuringConfigure = new Set<string>();
  private isConfiguring = false;
  private readonly loads = new Sequence();
  private readonly watcher = new FileWatcher(() => void (this.location && this.load(this.location)));

  constructor(
    private readonly sourceDirectory: string,
    private readonly log: Log,
  ) {}

  /** Cheap while the reply is unchanged. It never runs CMake. */
  load(location: BuildLocation): Promise<Reply> {
    this.location = location;
    return this.loads.run(async () => {
      const kept = this.reader?.buildDirectory === location.buildDirectory ? this.reader : undefined;
      const reader = kept ?? new ReplyReader(location.buildDirectory);
      this.reader = reader;
      this.watcher.watch([reader.replyDirectory]);

      const reply = await this.read(reader, location.configuration);
      const lastGood = kept && this.snapshot;
      const snapshot = typeof reply === 'string' ? lastGood : reply;
      if (snapshot !== this.snapshot) {
        this.snapshot = snapshot;
        this.changed.fire();
      }
      return reply;
    });
  }

  /** As `load`, but it also checks each reply file that was parsed before. */
  async verify(location: BuildLocation): Promise<Reply> {
    await this.loads.run(async () => this.reader?.forgetDamaged());
    return this.load(location);
  }

  /** An input that the last configure may have read before it was saved. */
  get missedInput(): string | undefined {
    return this.snapshot?.inputs.find((file) => this.savedDuringConfigure.has(file));
  }

  noteSaved(file: string): void {
    if (this.isConfiguring) this.savedDuringConfigure.add(file);
  }

  whileConfiguring<T>(configure: () => Promise<T>): Promise<T> {
    [this.savedDuringConfigure, this.isConfiguring] = [new Set(), true];
    return configure().finally(() => (this.isConfiguring = false));
  }

  dispose(): void {
    this.watcher.dispose();
  }

  private async read(reader: ReplyReader, configuration: string | undefined): Promise<Reply> {
    try {
      const snapshot = await reader.read(configuration);
      return snapshot && (await isSameFile(snapshot.sourceDirectory, this.sourceDirectory))
        ? snapshot
        : 'missing';
    } catch (error) {
      this.log.debug(`The reply in ${reader.replyDirectory} cannot be read: ${messageOf(error)}`);
      return 'damaged';
    }
  }
}
