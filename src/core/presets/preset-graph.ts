import compare from 'semver/functions/compare';
import type { Problem } from '../problems/problem';
import type { Environment } from '../system/environment';
import { UserError } from '../system/errors';
import { describeLocation } from '../system/location';
import { holds } from './conditions';
import type { EditorVariables } from './editor-variables';
import type { MergedPreset, PresetTable } from './inheritance';
import { resolveBuildPreset } from './kinds/build';
import { resolveConfigurePreset } from './kinds/configure';
import { resolvePackagePreset } from './kinds/package';
import { resolveTestPreset } from './kinds/test';
import { resolveWorkflowPreset } from './kinds/workflow';
import { TextError, VendorMacro } from './macros';
import type { PresetKind, PresetsByKind, PresetSummary } from './preset';
import { type EvaluationContext, PresetScope } from './preset-scope';
import type { PresetsFile } from './presets-file';
import { NEWEST_VERSION, oldestCMakeFor } from './versions';

const MAX_NAMES_IN_MESSAGE = 20;

/** A project's presets, checked and merged. Macros and conditions wait for an environment. */
export class PresetGraph {
  /** The oldest CMake that knows the versions of all the files. */
  readonly minimumCMake: string;
  /** The highest `cmakeMinimumRequired` of the files. */
  readonly cmakeMinimumRequired?: string;
  /** The highest version of the files, if it is newer than any that is known here. */
  readonly futureVersion?: number;
  readonly table: PresetTable;
  readonly editorVariables: EditorVariables;

  constructor(
    private readonly files: readonly PresetsFile[],
    /** CMake would refuse the files, so `--preset` cannot be used. */
    readonly needsSpellingOut: boolean,
    private readonly context: Omit<EvaluationContext, 'environment'>,
  ) {
    this.table = context.table;
    this.editorVariables = context.editorVariables;
    const version = Math.max(1, ...files.map(({ content }) => content.version));
    this.futureVersion = version > NEWEST_VERSION ? version : undefined;
    this.minimumCMake = oldestCMakeFor(version);
    this.cmakeMinimumRequired = files
      .flatMap(({ content }) => content.cmakeMinimumRequired ?? [])
      .map(({ major = 0, minor = 0, patch = 0 }) => `${major}.${minor}.${patch}`)
      .sort(compare)
      .at(-1);
  }

  /** Hidden and disabled presets count too: their names are taken. */
  has(kind: PresetKind, name: string): boolean {
    return this.context.table[kind].has(name);
  }

  /** A preset's fields as written, with those that it inherits. */
  fieldsOf(kind: PresetKind, name: string): object | undefined {
    return this.context.table[kind].get(name)?.fields;
  }

  /** Whether CMakePresets.json is this file or includes it, and so may refer to its presets. */
  isShared(file: string): boolean {
    return this.files.some(({ document, isShared }) => isShared && document.file === file);
  }

  /** What `cmake --list-presets=all` lists, in its order, but whether or not a generator is available. */
  list(kind: PresetKind, environment: Environment): PresetSummary[] {
    return [...this.context.table[kind].values()].flatMap((merged) => {
      if (merged.flaw) return [];
      const evaluation = evaluate<PresetKind>(merged, { ...this.context, environment });
      return evaluation.state === 'usable' ? [evaluation.preset] : [];
    });
  }

  /**
   * Throws a `UserError` for a preset that `list` leaves out. For the `overruled` names, `$env{}` reads
   * `environment` even if the preset sets them.
   */
  resolve<K extends PresetKind>(
    kind: K,
    name: string,
    environment: Environment,
    overruled?: readonly string[],
  ): PresetsByKind[K] {
    const merged = this.context.table[kind].get(name);
    if (merged?.flaw) throw mendingError(merged.flaw);
    const evaluation = merged && evaluate(merged, { ...this.context, environment, overruled });
    if (evaluation?.state === 'usable') return evaluation.preset;
    const usable = this.list(kind, environment);
    throw new UserError(`The ${kind} preset "${name}" ${whyUnusable(evaluation)} ${offer(kind, usable)}`);
  }
}

export function mendingError(problem: Problem): UserError {
  return new UserError(`Mend ${describeLocation(problem)}: ${problem.message}`, {
    kind: 'openFile',
    file: problem.file,
  });
}

function whyUnusable(evaluation: Evaluation<PresetKind> | undefined): string {
  if (!evaluation) return 'does not exist.';
  if ('error' in evaluation) return `cannot be used. ${evaluation.error.message}`;
  return evaluation.state === 'hidden' ? 'is hidden.' : 'is disabled by its condition.';
}

function offer(kind: PresetKind, usable: readonly PresetSummary[]): string {
  if (usable.length === 0) return `No ${kind} preset can be used here: add one.`;
  const names = usable.slice(0, MAX_NAMES_IN_MESSAGE).map(({ name }) => `"${name}"`);
  const more = usable.length - names.length;
  return `Choose one of ${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}.`;
}

/** A `foreign` preset uses a macro of another tool; a `broken` one has a mistake in a macro or a condition. */
type Evaluation<K extends PresetKind> =
  | { readonly state: 'usable'; readonly preset: PresetsByKind[K] }
  | { readonly state: 'hidden' | 'disabled' }
  | { readonly state: 'foreign' | 'broken'; readonly error: TextError };

const resolvers: { [K in PresetKind]: (preset: MergedPreset<K>, scope: PresetScope) => PresetsByKind[K] } = {
  configure: resolveConfigurePreset,
  build: resolveBuildPreset,
  test: resolveTestPreset,
  package: resolvePackagePreset,
  workflow: resolveWorkflowPreset,
};

/** CMake expands hidden and disabled presets too, and refuses the files for a bad macro in any. */
export function evaluate<K extends PresetKind>(
  merged: MergedPreset<K>,
  context: EvaluationContext,
): Evaluation<K> {
  const scope = new PresetScope(merged, context);
  try {
    // The order is CMake's. It matters, because nothing after a vendor's macro is looked at.
    scope.environment();
    const isEnabled = holds(merged.fields.condition ?? true, scope.expand, context.regexes);
    const preset = resolvers[merged.kind](merged, scope);
    if (merged.fields.hidden) return { state: 'hidden' };
    return isEnabled ? { state: 'usable', preset } : { state: 'disabled' };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return { state: error instanceof VendorMacro ? 'foreign' : 'broken', error };
  }
}
