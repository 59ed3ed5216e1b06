// Make keeps no times. CMake takes them in its place, and writes a "snippet" for each command: cmake-instrumentation(7).
import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { BuildGraph, Edge } from '../build-log/build-graph';
import { readMakeGraph } from '../build-log/make-graph';
import { readDepfiles } from '../build-log/recorded-dependencies';
import { toCMakePath, unlessMissing } from '../system/files';
import { type Measurement, type TimedEdge, unknownEdge } from './analysis';

export const FIRST_INSTRUMENTED_CMAKE = '4.3.0';

const DATA = '.cmake/instrumentation/v1/data';
const COPIES = 'CMakeFiles/workbench-snippets';

/** A query of the user's may have CMake hand the snippets over and delete them, so a callback keeps copies. */
export const INSTRUMENTING_SCRIPT = `
if(CMAKE_GENERATOR MATCHES "Makefiles" AND CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  file(WRITE "\${CMAKE_BINARY_DIR}/${COPIES}.cmake"
    "file(COPY [==[\${CMAKE_BINARY_DIR}/${DATA}/]==] DESTINATION [==[\${CMAKE_BINARY_DIR}/${COPIES}]==])")
  cmake_instrumentation(API_VERSION 1 DATA_VERSION 1
    CALLBACK "\\"\${CMAKE_COMMAND}\\"" -P "\\"\${CMAKE_BINARY_DIR}/${COPIES}.cmake\\"")
endif()
`;

const snippetSchema = z.object({
  target: z.string().default(''),
  outputs: z.array(z.string()).default([]),
  workingDir: z.string().default(''),
  timeStart: z.number(),
  duration: z.number(),
});
type Snippet = z.infer<typeof snippetSchema>;

/** CMake keeps snippets until someone collects them. */
export function forgetSnippets(buildDirectory: string): Promise<void> {
  return fs.rm(path.join(buildDirectory, DATA), { recursive: true, force: true });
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
