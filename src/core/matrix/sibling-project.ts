import type { KitManager } from '../kits/kit-manager';
import type { ProblemLedger } from '../problems/problem-ledger';
import { Project } from '../project/project';
import type { ProjectContext } from '../setup/project-context';
import type { Log } from '../system/log';
import type { Combination } from './combinations';

interface Options extends Pick<ProjectContext, 'buildDirectory' | 'jobs'> {
  readonly log: Log;
  readonly problems?: ProblemLedger;
}

/** The same sources and settings with another selection, which is remembered nowhere. The caller disposes of it. */
export function projectFor(
  { selection }: Combination,
  original: Project,
  kitManager: KitManager,
  { log, problems, ...overrides }: Options,
): Project {
  const { workspace } = original;
  const settings = {
    'cmake.useCMakePresets': selection.configurePreset === undefined ? 'never' : 'always',
    // They are about the active build directory, and VS Code runs a task only once at a time.
    'cmake.preConfigureTask': null,
    'cmake.postConfigureTask': null,
    'cmake.skipConfigureIfCachePresent': false,
  };
  const context = {
    ...original.context,
    ...overrides,
    workspace: { ...workspace, log, settings: () => workspace.settings().with(settings) },
  };
  const { presetsByConfigurePreset } = original.selection.values;
  return new Project(
    context,
    kitManager,
    { read: () => ({ presetsByConfigurePreset, ...selection }), write: () => Promise.resolve() },
    problems,
  );
}
