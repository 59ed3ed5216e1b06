import { graphFormats } from '../core/graph/graph-text';
import { readGraph } from '../core/graph/read-graph';
import { Links, restricted } from '../core/graph/target-graph';
import { UsageError } from './call';
import { select } from './operations';
import type { Session } from './session';

export async function printGraph(session: Session): Promise<number> {
  const { project, call, screen, signal } = session;
  const format = Object.entries(graphFormats).find(([name]) => name === (call.format ?? 'text'))?.[1];
  if (!format) throw new UsageError(`--format takes one of: ${Object.keys(graphFormats).join(', ')}.`);
  if (call.format !== undefined && call.json) throw new UsageError('--format does not go with --json.');
  const [wanted, second] = call.target ?? [];
  if (second !== undefined) throw new UsageError('graph takes one --target.');

  await select(session);
  const { graph, target } = await readGraph(project, { target: wanted, signal });
  const shown = target === undefined ? graph : restricted(graph, new Links(graph.links).around(target));
  if (shown.targets.length === 0) screen.info(`${project.name} has no targets.`);
  screen.result(shown, format(shown));
  return 0;
}
