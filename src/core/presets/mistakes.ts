import { type Document, problemAt, type ValuePath } from '../documents/document';
import { MAX_PROBLEMS } from '../documents/validation';
import type { Problem } from '../problems/problem';

/** Collects what is wrong with a project's presets. Many presets can inherit one mistake; it counts once. */
export class Mistakes {
  readonly problems: Problem[] = [];
  private readonly seen = new Set<string>();

  get hasErrors(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  add(document: Document, path: ValuePath, message: string): void {
    const key = JSON.stringify([document.file, path, message]);
    if (this.seen.has(key) || this.seen.size >= MAX_PROBLEMS) return;
    this.seen.add(key);
    this.problems.push(problemAt(document.locate(path), message));
  }
}
