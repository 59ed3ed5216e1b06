import type { KitManager } from '../core/kits/kit-manager';
import type { Debuggers } from './launch/debuggers';
import type { Preflight } from './operations/preflight';
import type { Notifier } from './output/notifier';
import type { Output } from './output/output';
import type { ProjectRegistry } from './projects/project-registry';
import type { SetupPrompt } from './projects/setup-prompt';
import type { TaskProvider } from './tasks/task-provider';

/** What the features share. */
export interface Services {
  readonly output: Output;
  readonly notifier: Notifier;
  readonly projects: ProjectRegistry;
  readonly kitManager: KitManager;
  readonly setupPrompt: SetupPrompt;
  readonly preflight: Preflight;
  readonly debuggers: Debuggers;
  readonly tasks: TaskProvider;
}
