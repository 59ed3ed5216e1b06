import type { ToPage } from '../../core/graph/target-graph';
import { textArgument } from '../commands/calls';
import type { declared, Handlers } from '../commands/catalog';
import type { Page, Pages } from '../pages/pages';
import type { Services } from '../projects/services';

const page: Page = { name: 'target-graph', viewType: 'cmake.targetGraph', title: 'Target Graph' };

export function graphCommands(
  { projects, preflight }: Services,
  pages: Pages,
): Handlers<typeof declared.graph> {
  return {
    async 'cmake.showTargetGraph'(folder, target) {
      const project = await projects.resolve(folder);
      await preflight.prepare(project);
      const message: ToPage = await pages.loadDuring(project, page, async () => {
        const { readGraph } = await import('../../core/graph/read-graph');
        return readGraph(project, { target: textArgument(target) });
      });
      pages.show(project, page, (post) => ({ start: () => post(message) }));
      return message.graph;
    },
  };
}
