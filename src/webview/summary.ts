import type { Action } from '../core/cache-editor/draft';

/** What became of the last press of Configure or Build. */
export interface Run {
  readonly action: Action;
  readonly state: 'running' | 'failed';
}

interface Counts {
  readonly shown: number;
  readonly hidden: number;
  readonly edits: number;
}

/** The line below the toolbar. */
export function summaryOf({ shown, hidden, edits }: Counts, run: Run | undefined): string {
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
