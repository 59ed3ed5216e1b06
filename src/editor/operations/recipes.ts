import type { Deletion } from '../../core/driver/configure-plan';
import { cleanStep, type Step } from '../../core/project/job';
import type { Project } from '../../core/project/project';

type Recipe = (project: Project, targets: readonly string[]) => Step[];

const configure = (deletion: Deletion): Step => ({ kind: 'configure', deletion });
const build = (targets: readonly string[]): Step => ({ kind: 'build', targets });

const cleanConfigure = ({ workspace }: Project): Step =>
  configure(workspace.settings().get('deleteBuildDirOnCleanConfigure') ? 'directory' : 'cache');

const recipes = {
  configure: () => [configure('nothing')],
  cleanConfigure: (project) => [cleanConfigure(project)],
  fullCleanConfigure: () => [configure('directory')],
  cleanConfigureAndBuild: (project, targets) => [cleanConfigure(project), build(targets)],
  fullCleanConfigureAndBuild: (_, targets) => [configure('directory'), build(targets)],
  build: (_, targets) => [build(targets)],
  install: () => [{ kind: 'install' }],
  clean: () => [cleanStep],
  cleanRebuild: (_, targets) => [cleanStep, build(targets)],
  test: ({ workspace }) => [
    ...(workspace.settings().get('buildBeforeRun') ? [build([])] : []),
    { kind: 'test' },
  ],
  package: () => [build([]), { kind: 'package' }],
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof recipes;

/** The steps behind an operation, shared by its command, its `…All` command and its task. */
export function stepsFor(name: RecipeName, project: Project, targets = project.buildTargets): Step[] {
  const recipe: Recipe = recipes[name];
  return recipe(project, targets);
}
