import path from 'node:path';
import type { ConfigurePlan } from '../../driver/configure-plan';
import type { Snapshot } from '../../driver/snapshot';
import type { Project } from '../../project/project';
import { baseNameOf } from '../../setup/generator';
import { mapInSlices } from '../../system/async';
import { UserError } from '../../system/errors';
import { statNow } from '../../system/files';
import type { Location } from '../../system/location';
import { type Cause, causesOf, secondsOf } from './causes';
import { readMakeSteps } from './make-steps';
import { readNinjaSteps } from './ninja-steps';
import { Places } from './places';
import {
  type DueConfigure,
  findChangedEntry,
  findChangedInput,
  isRewritten,
  previewConfigure,
} from './preview';
import { FileTimes, type Preview, type Step } from './steps';
import { findTriggers, StepGraph } from './triggers';

/** What the next build will do, and why. The command line prints it as JSON, so its keys must not change. */
export interface Rebuild {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  readonly targets: readonly string[];
  /** The costliest first. A step may have several. */
  readonly causes: readonly Cause[];
  /** Each leads to the file that it compiles, or to the call that made it. */
  readonly steps: readonly (Location & { readonly output: string; readonly target: string })[];
  readonly seconds: number;
  readonly notes: readonly string[];
}

interface Options {
  /** In place of the selected build target. */
  readonly targets?: readonly string[];
  readonly signal?: AbortSignal;
}

/** What the next build works from. */
interface Basis {
  readonly plan: ConfigurePlan;
  readonly targets: readonly string[];
  readonly snapshot: Snapshot | undefined;
  readonly preview?: Preview;
}

type Findings = Pick<Rebuild, 'causes' | 'steps' | 'seconds' | 'notes'>;

/** It builds nothing, and changes nothing in the build directory. */
export async function explainRebuild(project: Project, options: Options = {}): Promise<Rebuild> {
  const { signal, targets: chosen = project.buildTargets } = options;
  const { plan, reconfigures, reason } = await project.planNextBuild();
  const { buildDirectory, sourceDirectory, build } = plan.setup;
  const named = chosen.length > 0 ? chosen : build.defaultTargets;
  const targets = named.length > 0 ? named.map((name) => (name === 'ALL_BUILD' ? 'all' : name)) : ['all'];
  const { snapshot } = project;
  const basis = { plan, targets, snapshot };
  const hasBuildFiles = statNow(path.join(buildDirectory, buildFileOf(plan))) !== undefined;

  const input = snapshot && plan.cache && (await findChangedInput(project, plan, snapshot, signal));
  const due = reconfigures ? { ...((await findChangedEntry(project, plan)) ?? input), reason } : input;
  if (!due) return { sourceDirectory, buildDirectory, targets, ...(await examine(project, basis)) };

  const withConfigure = (findings: Findings, cause: DueConfigure, ...notes: string[]): Rebuild => ({
    sourceDirectory,
    buildDirectory,
    targets,
    ...findings,
    causes: [...findings.causes, configureCause(cause, sourceDirectory)],
    notes: [...findings.notes, ...notes],
  });
  const nothing = { causes: [], steps: [], seconds: 0, notes: [] };
  if (!plan.cache)
    return withConfigure(nothing, due, 'CMake starts from a new cache, so everything is built.');

  const outcome = await previewConfigure(project, plan, signal);
  if ('preview' in outcome) return withConfigure(await examine(project, { ...basis, ...outcome }), due);
  const { file = due.file, line, message = 'see its output' } = outcome.error ?? {};
  return withConfigure(
    hasBuildFiles ? await examine(project, basis) : nothing,
    { ...due, file, line },
    `CMake fails, so the build will stop there: ${project.workspace.host.secrets.mask(message).replace(/\s+/g, ' ').trim()}`,
    ...(hasBuildFiles ? ['The steps are those of the last configure that succeeded.'] : []),
  );
}

function buildFileOf({ setup }: ConfigurePlan): 'build.ninja' | 'Makefile' {
  const name = baseNameOf(setup.generator.value.name);
  if (name.startsWith('Ninja')) return 'build.ninja';
  if (name.includes('Makefiles')) return 'Makefile';
  throw new UserError(
    `A rebuild can be explained only with Ninja or Makefiles, and this project uses ${name}. Choose one of those generators.`,
  );
}

function configureCause({ reason, file, line = 1 }: DueConfigure, sourceDirectory: string): Cause {
  return {
    kind: 'configure',
    subject: 'CMake',
    reason: `runs first, because ${reason}`,
    file: file ?? path.join(sourceDirectory, 'CMakeLists.txt'),
    line,
    steps: [],
    conditionalSteps: [],
    seconds: 0,
  };
}

async function examine(
  { workspace }: Project,
  { plan, targets, snapshot, preview }: Basis,
): Promise<Findings> {
  const { host } = workspace;
  const { buildDirectory, sourceDirectory } = plan.setup;
  const configuration = snapshot?.configuration ?? plan.setup.configuration ?? '';
  const times = new FileTimes();
  const read = buildFileOf(plan) === 'Makefile' ? readMakeSteps : readNinjaSteps;
  const { steps, notes } = await read({
    buildDirectory,
    configuration,
    targets,
    platform: host.platform,
    times,
    preview,
  });

  const graph = new StepGraph(steps);
  const rewritten = new Map<string, boolean>();
  const triggers = await findTriggers(graph, {
    times,
    willBeRewritten(file) {
      if (preview && !rewritten.has(file)) rewritten.set(file, isRewritten(file, buildDirectory, preview));
      return rewritten.get(file) ?? false;
    },
  });
  const places = new Places(workspace, snapshot, plan);
  const following = graph.following(triggers.keys());
  const running = graph.steps.filter((step) => following.has(step));
  const listed = (step: Step): Rebuild['steps'][number] => ({
    output: step.name,
    target: step.target,
    ...places.ofStep(step),
  });
  return {
    causes: await causesOf(triggers, { graph, places, host, sourceDirectory, buildDirectory }),
    steps: await mapInSlices(running, listed),
    seconds: secondsOf(running),
    notes,
  };
}
