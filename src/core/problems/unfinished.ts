import type { OutputStream } from '../system/process';
import type { FileFinder } from './file-finder';
import type { FindingBuffer } from './finding-buffer';
import { locate } from './locate';
import { type ProblemStore, UNFINISHED } from './problem-store';

/** Shows the finding that each stream is in the middle of. */
export function addUnfinished(
  store: ProblemStore,
  channels: Readonly<Record<OutputStream, { readonly findings: FindingBuffer }>>,
  files: FileFinder,
): void {
  for (const { findings } of Object.values(channels)) {
    if (findings.current) store.add(UNFINISHED, locate(findings.current, files));
  }
}
