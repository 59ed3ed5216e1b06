import * as vscode from 'vscode';
import { type Operation, TESTING } from '../../core/driver/operation';
import { CancelledError, messageOf } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import type { KnownTests } from '../../core/testing/known-tests';

/** Lets a burst of changes, or the next operation in the queue, come first. */
const DELAY_MS = 100;

/** Decides when a project's tests are listed: not before someone wants to see them, and then after each change. */
export class TestDiscovery implements Disposable {
  private isWanted = false;
  private isDue = true;
  private timer: NodeJS.Timeout | undefined;
  private listingCases: AbortController | undefined;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly known: KnownTests,
    private readonly showError: (message: string) => void,
  ) {
    const { project } = known;
    const folder = vscode.Uri.file(project.workspace.folder.path);
    const noteChange = (): void => this.schedule(true);
    const follow = (operation: Operation): void => {
      // A build could not replace a program that is running.
      this.stopListingCases();
      // Listing empties the LastTest.log that CTest has just pointed the user to.
      operation.onDidEnd(() => this.schedule(operation.progress.activity !== TESTING));
    };
    if (project.runningOperation) follow(project.runningOperation);
    this.subscriptions = combine(
      project.onDidStartOperation(follow),
      project.onDidChangeModel(noteChange),
      project.modes.onDidChange(noteChange),
      project.selection.onDidChange(noteChange),
      vscode.workspace.onDidGrantWorkspaceTrust(noteChange),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('cmake', folder) && noteChange(),
      ),
      known.onDidList(() => {
        this.isWanted = true;
        if (project.runningOperation) this.isDue = false;
      }),
    );
  }

  /** Resolves once the tests are listed, or the reason why not is in view. */
  async start(): Promise<void> {
    this.isWanted = true;
    await this.refreshIfDue();
  }

  dispose(): void {
    this.isWanted = false;
    clearTimeout(this.timer);
    this.stopListingCases();
    this.subscriptions.dispose();
  }

  private schedule(hasChanged: boolean): void {
    this.isDue ||= hasChanged;
    clearTimeout(this.timer);
    if (!this.isWanted) return;
    this.timer = setTimeout(() => this.known.project.runningOperation ?? void this.refreshIfDue(), DELAY_MS);
  }

  private async refreshIfDue(): Promise<void> {
    try {
      if (this.isDue) {
        this.isDue = false;
        await this.known.refresh();
      }
      this.listCases();
    } catch (error) {
      this.known.project.workspace.log.debug(messageOf(error));
      if (this.isWanted) this.showError(messageOf(error));
    }
  }

  /** In the background. It takes time only for the programs that have changed. */
  private listCases(): void {
    const { known } = this;
    if (!this.isWanted || known.project.runningOperation) return;
    this.listingCases ??= new AbortController();
    known
      .refreshCases(this.listingCases.signal)
      .catch((error: unknown) => known.project.workspace.log.debug(messageOf(error)));
  }

  private stopListingCases(): void {
    this.listingCases?.abort(new CancelledError());
    this.listingCases = undefined;
  }
}
