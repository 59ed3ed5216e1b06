import { Emitter } from '../../core/system/events';

export type HideableCommand = 'build' | 'debug' | 'launch';

/** The commands that another extension has asked us to hide, because it offers its own. */
export class HiddenCommands {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;
  private readonly hidden = new Set<string>();

  has(command: string): boolean {
    return this.hidden.has(command);
  }

  set(command: HideableCommand, isHidden: boolean): void {
    if (isHidden) this.hidden.add(command);
    else this.hidden.delete(command);
    this.changed.fire();
  }
}
