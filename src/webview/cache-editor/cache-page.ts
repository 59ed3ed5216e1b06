import {
  type Action,
  CacheDraft,
  type CacheEdit,
  type FromPage,
  type ToPage,
} from '../../core/cache-editor/draft';
import { element, keepFocus, setText } from '../frame/dom';
import type { PageHost } from '../frame/page';
import { VirtualList } from '../frame/virtual-list';
import { showAddDialog, showListDialog } from './dialogs';
import { describeRow, EntryRow, type Row, type RowActions } from './entry-row';
import { Toolbar } from './toolbar';

/** Holds the state of the page, and shows it again after every change. */
export class CachePage {
  private readonly draft: CacheDraft;
  private setters = new Map<string, string>();
  private problem: string | undefined;
  private lastRun: Run | undefined;

  private readonly summary = element('span', { role: 'status' }, 'Reading the cache…');
  private readonly location = element('span', { className: 'location' });
  private readonly details = element('footer');
  private readonly toolbar = new Toolbar({
    filter: () => {
      this.list.element.scrollTop = 0;
      this.render();
    },
    enterList: () => this.list.focusAt(0),
    add: () => this.askForEntry(),
    revertAll: () => this.edit(() => this.draft.revertAll()),
    run: (action) => this.run(action),
  });
  private readonly rowActions: RowActions = {
    set: (name, value) =>
      this.edit(() =>
        typeof value === 'string' ? this.draft.set(name, value) : this.draft.setBoolean(name, value),
      ),
    browse: (entry) => this.host.postMessage({ kind: 'pick', entry }),
    editList: (entry) => showListDialog(entry, (text) => this.rowActions.set(entry.name, text)),
    revert: (name) => this.edit(() => this.draft.revert(name)),
    remove: (name) => this.edit(() => this.draft.remove(name)),
  };
  private readonly list = new VirtualList<Row>(
    'Cache entries',
    (row) => row.entry.name,
    (row) => new EntryRow(row, this.rowActions),
  );

  constructor(
    private readonly host: PageHost<FromPage, readonly CacheEdit[]>,
    body: HTMLElement,
  ) {
    this.draft = new CacheDraft(host.getState());
    const status = element('div', { className: 'status' }, this.summary, this.location);
    body.append(this.toolbar.element, status, this.list.element, this.details);
    body.addEventListener('keydown', (event) => this.runShortcut(event));
    this.list.element.addEventListener('focusin', () => this.showDetails());
    keepFocus(() => this.toolbar.focusSearch());
  }

  receive(message: ToPage): void {
    this.edit(() => {
      switch (message.kind) {
        case 'listing': {
          const { listing } = message;
          this.problem = 'problem' in listing ? listing.problem : undefined;
          // Without a cache the draft stays as it is, for the one that is about to be written.
          if ('problem' in listing) break;
          this.draft.rebase(listing.entries);
          this.location.textContent = this.location.title = listing.file;
          break;
        }
        case 'setters':
          this.setters = new Map(message.setters);
          break;
        case 'applied':
          this.draft.settle(message.edits);
          break;
        case 'finished':
          this.lastRun = this.lastRun && message.hasFailed ? { ...this.lastRun, state: 'failed' } : undefined;
          break;
        case 'picked':
          this.draft.set(message.name, message.text);
      }
    });
  }

  private edit(change: () => void): void {
    change();
    this.host.setState(this.draft.edits);
    this.render();
  }

  private askForEntry(): void {
    showAddDialog(
      (name) => this.draft.objectionTo(name),
      (name, type) => {
        this.toolbar.clearSearch();
        this.edit(() => this.draft.add(name, type, type === 'BOOL' ? 'ON' : ''));
        this.list.focus(name);
      },
    );
  }

  private run(action: Action): void {
    if (this.lastRun?.state === 'running') return;
    this.lastRun = { action, state: 'running' };
    this.host.postMessage({ kind: 'run', action, edits: this.draft.edits });
    this.render();
  }

  private runShortcut(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
    if (document.querySelector('dialog[open]')) return;
    if (event.key === 'f') this.toolbar.focusSearch();
    else if (event.key === 'Enter') this.run('configure');
    else return;
    event.preventDefault();
    // VS Code would run its own command for the key as well.
    event.stopPropagation();
  }

  private render(): void {
    const { shown, hiddenCount } = this.toolbar.filter(this.draft.rows());
    const edits = this.draft.edits.length;
    this.list.show(shown.map((row) => ({ ...row, setter: this.setters.get(row.entry.name) })));
    this.toolbar.update({ hasEdits: edits > 0, isRunning: this.lastRun?.state === 'running' });
    const summary = summaryOf(shown.length, hiddenCount, edits, this.lastRun);
    setText(this.summary, this.problem ?? summary);
    this.summary.classList.toggle('error', this.problem !== undefined || this.lastRun?.state === 'failed');
    this.location.hidden = this.problem !== undefined;
    this.showDetails();
  }

  private showDetails(): void {
    const row = this.list.current;
    setText(this.details, row ? `${row.entry.name} (${row.entry.type})\n${describeRow(row)}` : '');
  }
}

/** What became of the last press of Configure or Build. */
interface Run {
  readonly action: Action;
  readonly state: 'running' | 'failed';
}

/** The line below the toolbar. */
function summaryOf(shown: number, hidden: number, edits: number, run: Run | undefined): string {
  return [
    shown === 1 ? '1 entry' : `${shown === 0 ? 'No' : shown.toLocaleString('en')} entries`,
    hidden > 0 && `${hidden.toLocaleString('en')} advanced hidden`,
    edits > 0 && `${edits} unsaved ${edits === 1 ? 'edit' : 'edits'}`,
    run && describeRun(run),
  ]
    .filter(Boolean)
    .join(' · ');
}

function describeRun({ action, state }: Run): string {
  if (state === 'failed') return `The ${action} failed. See the output.`;
  return action === 'build' ? 'Building…' : 'Configuring…';
}
