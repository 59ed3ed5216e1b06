import type { KitManager } from '../core/kits/kit-manager';
import type { KitPrompt } from './kits/kit-prompt';
import type { Preflight } from './operations/preflight';
import type { Notifier } from './output/notifier';
import type { Output } from './output/output';
import type { ProjectRegistry } from './projects/project-registry';

/** What the features share. */
export interface Services {
  readonly output: Output;
  readonly notifier: Notifier;
  readonly projects: ProjectRegistry;
  readonly kitManager: KitManager;
  readonly kitPrompt: KitPrompt;
  readonly preflight: Preflight;
}
