import path from 'node:path';
import * as z from 'zod';
import type { BuildSetup } from '../setup/build-setup';
import type { SourceLine, TestCase } from './test-case';

const index = z.number().optional();

const backtraceGraph = z.object({
  files: z.array(z.string()),
  nodes: z.array(z.object({ file: index, line: index, parent: index })),
});

const ctestInfo = z.object({
  backtraceGraph,
  tests: z.array(
    z.object({
      name: z.string(),
      command: z.array(z.string()).default([]),
      backtrace: index,
      properties: z.array(z.object({ name: z.string(), value: z.unknown() })).default([]),
    }),
  ),
});

type Directories = Pick<BuildSetup, 'sourceDirectory' | 'buildDirectory'>;

/** Reads the output of `ctest --show-only=json-v1`. `undefined` if that is not what it is. */
export function parseTestList(output: string, directories: Directories): TestCase[] | undefined {
  const info = ctestInfo.safeParse(jsonIn(output)).data;
  const namesakes = new Map<string, number>();
  return info?.tests.map(
    ({ name, command: [program, ...args], backtrace, properties: written }, position) => {
      const occurrence = (namesakes.get(name) ?? 0) + 1;
      namesakes.set(name, occurrence);
      const properties = new Map(written.map((property) => [property.name, property.value]));
      const directory = properties.get('WORKING_DIRECTORY');
      const location =
        parseSourceLine(properties.get('DEF_SOURCE_LINE')) ?? outermostCall(info.backtraceGraph, backtrace);
      return {
        id: `${occurrence}:${name}`,
        name,
        number: position + 1,
        command: program ? [program, ...args] : undefined,
        workingDirectory: path.resolve(
          directories.buildDirectory,
          typeof directory === 'string' ? directory : '',
        ),
        location: location && { ...location, file: path.resolve(directories.sourceDirectory, location.file) },
        properties,
      };
    },
  );
}

/** Reads from the output of `ctest -N` which programs it could not find, by the number of their test. */
export function parseMissingPrograms(output: string): Map<number, string> {
  const programs = new Map<number, string>();
  let missing: string | undefined;
  for (const line of output.split('\n')) {
    missing = /^Could not find executable (.+)/.exec(line)?.[1] ?? missing;
    const number = /^ +Test +#(\d+): /.exec(line)?.[1];
    if (number === undefined) continue;
    if (missing !== undefined) programs.set(Number(number), missing);
    missing = undefined;
  }
  return programs;
}

/** Scripts that discover tests may print before the JSON begins. */
function jsonIn(output: string): unknown {
  try {
    return JSON.parse(output.slice(output.lastIndexOf('\n{\n') + 1));
  } catch {
    return undefined;
  }
}

function parseSourceLine(text: unknown): SourceLine | undefined {
  const [, file, line] = (typeof text === 'string' ? /^(.+):(\d+)$/.exec(text) : null) ?? [];
  return file === undefined ? undefined : { file, line: Number(line) };
}

/** Where `add_test` is wrapped in a function, the call of that function is what tells tests apart. */
function outermostCall(
  { files, nodes }: z.infer<typeof backtraceGraph>,
  start: number | undefined,
): SourceLine | undefined {
  let call: SourceLine | undefined;
  let node = nodes[start ?? -1];
  // A node without a line is a whole file, and above it is only the `include` that read the file.
  for (let depth = 0; node?.line !== undefined && depth < nodes.length; depth++) {
    const file = files[node.file ?? -1];
    if (file !== undefined) call = { file, line: node.line };
    node = nodes[node.parent ?? -1];
  }
  return call;
}
