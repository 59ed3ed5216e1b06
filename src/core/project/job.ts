import { randomUUID } from 'node:crypto';
import type { CMakeDriver, ConfigureWatcher } from '../driver/cmake-driver';
import type { Deletion } from '../driver/configure-plan';
import type { RunContext, Terminal } from '../driver/tool-runner';
import type { WorkflowPreset } from '../presets/preset';
import type { BuildSetup, Companion } from '../setup/build-setup';
import type { PinnedPresets } from './preset-mode';

type Action =
  /** Always runs CMake. Every other action configures first only if it has to. */
  | { readonly kind: 'configure'; readonly deletion?: Deletion; readonly watcher?: ConfigureWatcher }
  /** Without targets, the default ones. */
  | { readonly kind: 'build'; readonly targets?: readonly string[] }
  | { readonly kind: 'update' | 'install' | 'test' | 'package' }
  /** Work that a feature brings along. A job that has such a step shares with no other. */
  | {
      readonly kind: 'custom';
      readonly companions?: readonly Companion[];
      readonly run: (setup: BuildSetup, driver: CMakeDriver, context: RunContext) => Promise<number>;
    };

export type Step = Action & { readonly presets?: PinnedPresets };

/** Steps that run as one operation, up to the first that fails. */
export interface Job {
  readonly steps: readonly Step[];
  /** Nobody asked for it, so it should not draw attention. */
  readonly isAutomatic?: boolean;
  /** It is a task or a substitution, so a task around a configure may be waiting for it. */
  readonly mayComeFromTask?: boolean;
  readonly terminal?: Terminal;
  /** Cancels this job alone. */
  readonly signal?: AbortSignal;
}

/** The exit code of an operation that was cancelled, or in which no tool could be run. */
export const DID_NOT_FINISH = -1;

/** Stands for the build preset's own targets, where a single name is needed. */
export const PRESET_TARGETS = '[Targets In Preset]';

export const cleanStep: Step = { kind: 'build', targets: ['clean'] };

/** Whether the step leaves the results of earlier ones standing. */
export function onlyBuilds(step: Step): boolean {
  return step.kind === 'build'
    ? !step.targets?.includes('clean')
    : step.kind !== 'configure' && step.kind !== 'update';
}

export function companionsOf(step: Step): readonly Companion[] {
  if (step.kind === 'custom') return step.companions ?? [];
  return step.kind === 'test' || step.kind === 'package' ? [step.kind] : [];
}

/** Equal for jobs that would do the same. */
export function keyOf(steps: readonly Step[]): string {
  return JSON.stringify(steps, (_, value: unknown) => (typeof value === 'function' ? randomUUID() : value));
}

/** Each step runs with its own `--preset`, so that settings apply and problems are read as for any other. */
export function stepsOfWorkflow({ steps, configurePreset }: WorkflowPreset): Step[] {
  return steps.map(({ kind, name }) => ({ kind, presets: { configure: configurePreset, [kind]: name } }));
}
