import { DID_NOT_FINISH } from '../../core/project/job';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import type { Services } from '../services';

/**
 * Does something for each project in turn, and resolves to the first exit code that is not 0.
 * A project that fails does not stop the others; cancelling does.
 */
export async function forAllProjects(
  { projects, notifier, output }: Services,
  work: (project: Project) => Promise<number>,
): Promise<number> {
  const active = await projects.resolve();
  const all = projects.usable.length > 0 ? projects.usable : [active];
  const cancellations = all.map((project) => project.cancellations);
  return output.asOneRun(async () => {
    let result = 0;
    for (const [index, project] of all.entries()) {
      if (project.lifetime.aborted) continue;
      if (project.cancellations !== cancellations[index]) throw new CancelledError();
      const exitCode = await work(project).catch((error: unknown) => {
        if (error instanceof CancelledError && !project.lifetime.aborted) throw error;
        notifier.report(error, project.sourceDirectory);
        return DID_NOT_FINISH;
      });
      result ||= exitCode;
    }
    return result;
  });
}
