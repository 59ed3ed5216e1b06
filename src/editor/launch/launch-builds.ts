import type { Project } from '../../core/project/project';

/** VS Code asks for the substitutions of one launch without a pause, unless it has to prompt in between. */
const SAME_LAUNCH_MS = 2000;

interface RecentBuild {
  readonly revision: number;
  readonly endedAt: number;
  readonly servedQuestions: Set<string>;
}

/**
 * Builds once for each launch. VS Code resolves a launch configuration's substitutions one after another,
 * each of them once. So a build can serve other questions that follow at once, but never the same one twice.
 */
export class LaunchBuilds {
  private readonly recent = new WeakMap<Project, Map<string, RecentBuild>>();

  async build(project: Project, target: string, question: string): Promise<number> {
    const builds = this.recent.get(project) ?? new Map<string, RecentBuild>();
    this.recent.set(project, builds);
    const { revision } = project;
    const last = builds.get(target);
    const isFresh = last?.revision === revision && performance.now() - last.endedAt < SAME_LAUNCH_MS;
    if (isFresh && !last.servedQuestions.has(question)) {
      last.servedQuestions.add(question);
      return 0;
    }

    builds.delete(target);
    const exitCode = await project.run({
      steps: [{ kind: 'build', targets: [target] }],
      mayComeFromTask: true,
    });
    if (exitCode === 0)
      builds.set(target, { revision, endedAt: performance.now(), servedQuestions: new Set([question]) });
    return exitCode;
  }
}
