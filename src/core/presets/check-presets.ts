import { problemAt, type ValuePath } from '../documents/document';
import type { Location } from '../system/location';
import { complain, findReferenced } from './definitions';
import type { MergedPreset, PresetTable } from './inheritance';
import { checkConfigurePreset } from './kinds/configure';
import { checkWorkflow } from './kinds/workflow';
import type { TextMistake } from './macros';
import type { Mistakes } from './mistakes';
import { evaluate } from './preset-graph';
import { type EvaluationContext, writersOf } from './preset-scope';

/**
 * Checks what can be judged only after inheritance. A preset is checked after those that it refers to, and
 * only up to its first flaw, so that one mistake does not show as many.
 */
export function checkPresets(context: EvaluationContext, mistakes: Mistakes): void {
  const { table } = context;
  const checkEach = <P extends MergedPreset>(presets: Iterable<P>, check: (preset: P) => void): void => {
    for (const preset of presets) {
      // Hidden presets may be incomplete.
      if (!mistakes.flawOf(preset) && !preset.fields.hidden) check(preset);
      if (!mistakes.flawOf(preset)) checkEvaluation(preset, context, mistakes);
    }
  };
  checkEach(table.configure.values(), (preset) => checkConfigurePreset(preset, mistakes));
  checkEach([...table.build.values(), ...table.test.values(), ...table.package.values()], (preset) =>
    checkDependentPreset(preset, table, mistakes),
  );
  checkEach(table.workflow.values(), (workflow) => checkWorkflow(workflow, table, mistakes));
}

function checkDependentPreset(preset: MergedPreset, table: PresetTable, mistakes: Mistakes): void {
  const name = preset.fields.configurePreset;
  if (!name) {
    complain(mistakes, preset, [], 'has no "configurePreset". Name one, inherit one, or make it "hidden"');
    return;
  }
  const reference = { from: preset, field: ['configurePreset'], kind: 'configure', name } as const;
  const configured = findReferenced(reference, table.configure, mistakes);
  mistakes.spoil(preset, configured && mistakes.flawOf(configured));
}

/** Finds the mistakes in a preset's macros and conditions. */
function checkEvaluation(preset: MergedPreset, context: EvaluationContext, mistakes: Mistakes): void {
  const tolerate = (mistake: TextMistake): void =>
    mistakes.tolerate(...atWriter(mistake, preset, context.table));
  const evaluation = evaluate(preset, { ...context, tolerate });
  if (evaluation.state === 'broken')
    mistakes.spoil(preset, mistakes.add(problemAt(...atWriter(evaluation.error, preset, context.table))));
}

/** The text may be inherited, even from another file. */
function atWriter(
  { text, message, dependsOnVersion }: TextMistake,
  user: MergedPreset,
  table: PresetTable,
): [Location, string] {
  const writer = writersOf(user, table).find(({ fields }) => pathTo(text, fields)) ?? user;
  // What counts is the version of the file that uses the text.
  const prefix =
    dependsOnVersion && writer.file !== user.file ? `As used in ${user.file.document.file}: ` : '';
  const path = [...writer.path, ...(pathTo(text, writer.fields) ?? [])];
  return [writer.file.document.locate(path), prefix + message];
}

function pathTo(text: string, value: unknown): ValuePath | undefined {
  if (typeof value !== 'object' || value === null) return value === text ? [] : undefined;
  for (const [key, inner] of Object.entries(value)) {
    const rest = pathTo(text, inner);
    if (rest) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}
