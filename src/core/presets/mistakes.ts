import { type Document, problemAt, type ValuePath } from '../documents/document';
import { MAX_PROBLEMS } from '../documents/validation';
import type { Problem } from '../problems/problem';
import type { Location } from '../system/location';
import type { PresetKind } from './preset';

interface Named {
  readonly kind: PresetKind;
  readonly fields: { readonly name: string };
}

/** Collects what is wrong with a project's presets. Many presets can inherit one mistake; it counts once. */
export class Mistakes {
  readonly problems: Problem[] = [];
  /** It holds too where a setting keeps a problem from being shown. */
  isRefusedByCMake = false;
  private readonly seen = { error: new Set<string>(), warning: new Set<string>() };
  private readonly flaws = new Map<string, Problem>();

  /** A mistake that costs presets. */
  error(document: Document, path: ValuePath, message: string): Problem {
    return this.add(problemAt(document.locate(path), message));
  }

  /** What CMake refuses, although its meaning is clear. */
  tolerate(location: Location, message: string): void {
    const consequence = 'As it is, CMake refuses the presets, so they will fail outside the editor.';
    this.add(problemAt(location, `${message} ${consequence}`, 'warning'));
  }

  add(problem: Problem): Problem {
    this.isRefusedByCMake = true;
    const seen = this.seen[problem.severity === 'error' ? 'error' : 'warning'];
    const key = JSON.stringify(problem);
    if (seen.has(key) || seen.size >= MAX_PROBLEMS) return problem;
    seen.add(key);
    this.problems.push(problem);
    return problem;
  }

  /** Takes a preset out of use because of a problem, if there is one. The first one is kept. */
  spoil(preset: Named, problem: Problem | undefined): void {
    if (problem && !this.flawOf(preset)) this.flaws.set(keyOf(preset), problem);
  }

  flawOf(preset: Named): Problem | undefined {
    return this.flaws.get(keyOf(preset));
  }
}

function keyOf({ kind, fields }: Named): string {
  return `${kind} ${fields.name}`;
}
