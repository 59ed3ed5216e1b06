// Reads the makefiles that CMake writes: one that orders the targets, and one for the files of each target.
import fs from 'node:fs/promises';
import path from 'node:path';
import { type BuildGraph, type Edge, graphOf } from './build-graph';
import { type MakeRule, parseMakeRules } from './recorded-dependencies';

export async function readMakeGraph(buildDirectory: string, platform: NodeJS.Platform): Promise<BuildGraph> {
  // Make allows several rules for one file.
  const rulesIn = async (file: string): Promise<Map<string, Omit<MakeRule, 'outputs'>>> => {
    const text = await fs.readFile(path.resolve(buildDirectory, file), 'utf8').catch(() => '');
    const merged = new Map<string, { inputs: string[]; hasRecipe: boolean }>();
    for (const { outputs, inputs, hasRecipe } of parseMakeRules(text, platform)) {
      const [output = ''] = outputs;
      const rule = merged.get(output) ?? { inputs: [], hasRecipe };
      rule.inputs.push(...inputs);
      rule.hasRecipe ||= hasRecipe;
      merged.set(output, rule);
    }
    return merged;
  };

  const edges = new Map<string, Edge>();
  for (const [whole, { inputs: earlier }] of await rulesIn('CMakeFiles/Makefile2')) {
    const [, folder, target] = /^(.*?([^/]+)\.dir)\/all$/.exec(whole) ?? [];
    if (folder === undefined || target === undefined) continue;
    edges.set(whole, { outputs: [whole], inputs: [`${folder}/build`], orderOnly: earlier, kind: 'phony', target });
    for (const [output, { inputs, hasRecipe }] of await rulesIn(`${folder}/build.make`)) {
      const kind = kindOf(inputs, hasRecipe && output !== `${folder}/depend`, folder);
      const source = kind === 'compile' ? inputs[inputs.indexOf(`${folder}/flags.make`) + 1] : undefined;
      // Generated files are made before anything is compiled.
      const waits = kind === 'compile' ? [`${folder}/depend`] : earlier;
      // A custom command is repeated in each target that uses it, and runs with whichever comes first.
      const twin = edges.get(output);
      const orderOnly = twin ? twin.orderOnly.filter((other) => waits.includes(other)) : waits;
      edges.set(output, { outputs: [output], inputs, kind, source, target, ...twin, orderOnly });
    }
  }
  return graphOf([...edges.values()]);
}

function kindOf(inputs: readonly string[], runsCommand: boolean, folder: string): Edge['kind'] {
  if (!runsCommand) return 'phony';
  if (inputs.includes(`${folder}/flags.make`)) return 'compile';
  return inputs.includes(`${folder}/link.txt`) ? 'link' : 'custom';
}
