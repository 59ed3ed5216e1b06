import { type Step, stepsOfWorkflow } from '../../core/project/job';
import type { Project } from '../../core/project/project';
import { presetModeOf } from '../projects/mode-guards';
import { pickPreset } from './preset-picker';

/** The steps of the named workflow, or else of the active one, which is asked for if there is none. */
export async function workflowSteps(project: Project, name?: string): Promise<Step[]> {
  const mode = await presetModeOf(project);
  let chosen = name ?? mode.active('workflow')?.name;
  if (chosen === undefined) {
    chosen = await pickPreset(project, 'workflow');
    await mode.select('workflow', chosen);
  }
  return stepsOfWorkflow(mode.workflow(chosen));
}
