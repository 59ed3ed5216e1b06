import type { Problem } from '../problems/problem';
import type { SetupSource } from '../setup/build-setup';
import type { Disposable, Event } from '../system/events';

/** `toolchain` is the selection of a kit or a configure preset, which wins over an existing cache. */
export type SetupChange = 'toolchain' | 'details';

/** One way to describe a project: by kit and variant, or by presets. */
export interface Mode extends SetupSource, Disposable {
  /** Something was selected, or what is selected was edited. */
  readonly onDidChangeSetup: Event<SetupChange>;
  readonly onDidChangeFiles: Event<void>;
  /** The mistakes in its files. */
  readonly problems: readonly Problem[];
  /** A kit or configure preset is selected, though it may no longer exist. */
  readonly hasSelection: boolean;
  /** And it does exist. */
  readonly isReady: boolean;
  /** What a build builds when no target is selected. */
  readonly defaultTargets: readonly string[];
  refresh(): Promise<void>;
  buildType(): Promise<string | undefined>;
}
