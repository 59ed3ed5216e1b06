// Make keeps no times. CMake takes them in its place, and writes a "snippet" for each command: cmake-instrumentation(7).
import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { BuildGraph, Edge } from '../build-log/build-graph';
import { readMakeGraph } from '../build-log/make-graph';
import { readDepfiles } from '../build-log/recorded-dependencies';
import type { BuildSetup } from '../setup/build-setup';
import { toCMakePath, unlessMissing } from '../system/files';
import { type Measurement, type TimedEdge, unknownEdge } from './analysis';

export const FIRST_INSTRUMENTED_CMAKE = '4.3.0';

const FOLDER = '.cmake/instrumentation/v1';
const DATA = `${FOLDER}/data`;
const COPIES = `${FOLDER}/copies`;

const snippetSchema = z.object({
  target: z.string().default(''),
  outputs: z.array(z.string()).default([]),
  workingDir: z.string().default(''),
  timeStart: z.number(),
  duration: z.number(),
});
type Snippet = z.infer<typeof snippetSchema>;

/** For a directory of our own, before it is configured. Ninja's times are better without it. */
export async function setInstrumentation(
  buildDirectory: string,
  { cmake, generator }: BuildSetup,
  platform: NodeJS.Platform,
): Promise<void> {
  const folder = path.join(buildDirectory, FOLDER);
  await fs.rm(folder, { recursive: true, force: true });
  if (!generator.value.name.includes('Makefiles')) return;
  await fs.mkdir(path.join(folder, 'query'), { recursive: true });
  // A query of the user's may have CMake hand the snippets over and delete them, so a callback keeps copies.
  const script = path.join(folder, 'copy.cmake');
  await fs.writeFile(
    script,
    'file(COPY "${CMAKE_CURRENT_LIST_DIR}/data/" DESTINATION "${CMAKE_CURRENT_LIST_DIR}/copies")\n',
  );
  const callbacks = [toCMakePath(`"${cmake.path}" -P "${script}"`, platform)];
  await fs.writeFile(path.join(folder, 'query', 'workbench.json'), JSON.stringify({ version: 1, callbacks }));
}

export async function measureMake(buildDirectory: string, platform: NodeJS.Platform): Promise<Measurement> {
  const graph = await readMakeGraph(buildDirectory, platform);
  const edgeOf = edgeFinder(graph, buildDirectory, platform);
  const timed = new Map<Edge, TimedEdge>();
  // A step has a snippet for each of its commands.
  for (const snippet of await snippetsIn(buildDirectory)) {
    const edge = edgeOf(snippet);
    const { start = Infinity, end = 0 } = timed.get(edge) ?? {};
    const { timeStart, duration } = snippet;
    timed.set(edge, { edge, start: Math.min(start, timeStart), end: Math.max(end, timeStart + duration) });
  }
  const objects = [...timed.keys()].flatMap(({ kind, outputs }) => (kind === 'compile' ? outputs : []));
  const recorded = await readDepfiles(buildDirectory, objects, platform);
  const hasNoDepfiles = objects.length > 0 && recorded.size === 0;
  return {
    graph,
    recorded,
    timed: [...timed.values()],
    durations: new Map(Array.from(timed.values(), ({ edge, start, end }) => [edge, end - start])),
    notes: hasNoDepfiles ? ['The compiler wrote no depfiles, so headers cannot be ranked. With Ninja they can.'] : [],
  };
}

async function snippetsIn(buildDirectory: string): Promise<Snippet[]> {
  const snippets = new Map<string, Snippet>();
  for (const folder of [DATA, COPIES].map((name) => path.join(buildDirectory, name))) {
    const names = (await unlessMissing(fs.readdir(folder))) ?? [];
    for (const name of names.filter((other) => /^(compile|link|custom)-.*\.json$/.test(other))) {
      const read = async (): Promise<Snippet> =>
        snippetSchema.parse(JSON.parse(await fs.readFile(path.join(folder, name), 'utf8')));
      // A command that was killed may have left half of one.
      const snippet = await read().catch(() => undefined);
      if (snippet) snippets.set(name, snippet);
    }
  }
  return [...snippets.values()];
}

/** A snippet's outputs are relative to the folder of its target, which it names only if the command ran there. */
function edgeFinder(
  { edges, producers }: BuildGraph,
  buildDirectory: string,
  platform: NodeJS.Platform,
): (snippet: Snippet) => Edge {
  const links = new Map(edges.filter(({ kind }) => kind === 'link').map((edge) => [edge.target, edge]));
  const byEnding = new Map<string, Edge>();
  for (const edge of edges.filter(({ kind }) => kind !== 'phony')) {
    const parts = edge.outputs[0]?.split('/') ?? [];
    for (const index of parts.keys()) byEnding.set(parts.slice(index).join('/'), edge);
  }
  return ({ outputs: [output], target, workingDir }) => {
    const file = output === undefined ? target : path.resolve(workingDir, output);
    const name = output === undefined ? target : toCMakePath(path.relative(buildDirectory, file), platform);
    // A command with no output is one before or after a link.
    const edge =
      output === undefined
        ? (links.get(target) ?? byEnding.get(target))
        : (producers.get(name) ?? producers.get(toCMakePath(file, platform)) ?? byEnding.get(output));
    if (edge) return edge;
    const unknown = { ...unknownEdge(name), target };
    (output === undefined ? links : byEnding).set(output ?? target, unknown);
    return unknown;
  };
}
