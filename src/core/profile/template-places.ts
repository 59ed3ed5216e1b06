// Clang's traces name a template, but not its file. It is looked for among the files that a step has read.
import fs from 'node:fs/promises';
import type { RecordedDependencies } from '../build-log/recorded-dependencies';
import { resolvePath } from '../system/files';
import type { Location } from '../system/location';
import type { CompilerTime } from './build-profile';
import type { TemplateTime } from './time-trace';

/** After `template<…>`: a class with its body, or the first name before a parenthesis. */
const DEFINITION =
  /\btemplate\s*<[^;{}]{0,600}?>\s*(?:(?:struct|class|union)\s+(?:[A-Z_]+\s+)?(\w+)\s*(?:final\s*)?(?:\{|:(?!:))|[^;{}()]{0,200}?\b(\w+)\s*\([^;{}]{0,600}\{)/dg;

/** A template is given its definition where only one file has such a name. The others keep their place. */
export async function withDefinitions(
  templates: readonly TemplateTime[],
  recorded: RecordedDependencies,
  buildDirectory: string,
): Promise<CompilerTime[]> {
  const definitions = new Map<string, ReadonlyMap<string, Location>>();
  const placed = [];
  for (const { output, ...template } of templates) {
    const read: ReadonlyMap<string, Location>[] = [];
    for (const file of new Set(recorded.get(output)?.map((name) => resolvePath(buildDirectory, name)))) {
      const inFile = definitions.get(file) ?? (await definitionsIn(file));
      definitions.set(file, inFile);
      read.push(inFile);
    }
    const [own = '', owner = ''] = template.name.split('::').reverse();
    // A member leads to its class.
    const [only, second] =
      [`class ${own}`, `class ${owner}`, own]
        .map((key) => read.flatMap((inFile) => inFile.get(key) ?? []))
        .find(({ length }) => length > 0) ?? [];
    const location = second ? undefined : only;
    placed.push({ ...template, location: location ?? template.location });
  }
  return placed;
}

async function definitionsIn(file: string): Promise<Map<string, Location>> {
  const text = /\.(pch|gch|pcm)$/.test(file) ? '' : await fs.readFile(file, 'latin1').catch(() => '');
  const found = new Map<string, Location>();
  let [line, counted] = [1, 0];
  for (const { 1: type, 2: name = `class ${type ?? ''}`, indices } of text.matchAll(DEFINITION)) {
    const [start = counted] = indices?.[type === undefined ? 2 : 1] ?? [];
    line += text.slice(counted, start).split('\n').length - 1;
    counted = start;
    if (!found.has(name)) found.set(name, { file, line });
  }
  return found;
}
