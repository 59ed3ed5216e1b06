import type { ValuePath } from '../documents/document';
import type { Problem } from '../problems/problem';
import { RegexSearcher } from './cmake-regex';
import { complain, definitionsOf, findReferenced } from './definitions';
import { FileLoader, type ReadOptions } from './file-loader';
import { type MergedPreset, mergePresets, type PresetTable } from './inheritance';
import { checkConfigurePreset } from './kinds/configure';
import { checkWorkflow } from './kinds/workflow';
import type { TextError } from './macros';
import { type PresetKind, presetKinds } from './preset';
import { evaluate, PresetGraph } from './preset-graph';
import { type EvaluationContext, writersOf } from './preset-scope';
import { Mistakes, type PresetsFile } from './presets-file';

export interface PresetsReading {
  /** The files to watch, missing ones too. */
  readonly files: readonly string[];
  readonly problems: readonly Problem[];
  /** `undefined` where CMake would refuse the content; empty where neither file exists. */
  readonly presets?: PresetGraph;
}

/** Reads `CMakePresets.json`, `CMakeUserPresets.json` and what they include. */
export async function readPresets(options: ReadOptions): Promise<PresetsReading> {
  const mistakes = new Mistakes();
  const { files, paths } = await FileLoader.load(options, mistakes);
  const presets = mistakes.hasErrors ? undefined : graphOf(files, options, mistakes);
  return { files: [...paths], problems: mistakes.problems, presets };
}

/** Each check runs only if those before it passed, so that one mistake does not show as many. */
function graphOf(
  files: readonly PresetsFile[],
  { sourceDirectory, environment }: ReadOptions,
  mistakes: Mistakes,
): PresetGraph | undefined {
  const merge = <K extends PresetKind>(kind: K): Map<string, MergedPreset<K>> =>
    mergePresets(definitionsOf(kind, files, mistakes), mistakes);
  const table: PresetTable = {
    configure: merge('configure'),
    build: merge('build'),
    test: merge('test'),
    package: merge('package'),
    workflow: merge('workflow'),
  };
  const context = { sourceDirectory, table, regexes: new RegexSearcher() };
  if (!mistakes.hasErrors) checkConsistency(table, mistakes);
  if (!mistakes.hasErrors) checkEvaluation({ ...context, environment }, mistakes);
  return mistakes.hasErrors ? undefined : new PresetGraph(files, context);
}

/** Evaluates each preset once, to find the mistakes in its macros and conditions. */
function checkEvaluation(context: EvaluationContext, mistakes: Mistakes): void {
  const { table } = context;
  for (const preset of presetKinds.flatMap((kind): MergedPreset[] => [...table[kind].values()])) {
    const evaluation = evaluate(preset, context);
    if (evaluation.state === 'broken') reportAtWriter(evaluation.error, preset, table, mistakes);
  }
}

/** The text may be inherited, even from another file. */
function reportAtWriter(
  { text, message }: TextError,
  user: MergedPreset,
  table: PresetTable,
  mistakes: Mistakes,
): void {
  const writer = writersOf(user, table).find(({ fields }) => pathTo(text, fields)) ?? user;
  // What counts is the version of the file that uses the text.
  const prefix = writer.file === user.file ? '' : `As used in ${user.file.document.file}: `;
  const path = [...writer.path, ...(pathTo(text, writer.fields) ?? [])];
  mistakes.add(writer.file.document, path, prefix + message);
}

function pathTo(text: string, value: unknown): ValuePath | undefined {
  if (typeof value !== 'object' || value === null) return value === text ? [] : undefined;
  for (const [key, inner] of Object.entries(value)) {
    const rest = pathTo(text, inner);
    if (rest) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}

/** Checks what can be judged only after inheritance. Hidden presets may be incomplete. */
function checkConsistency(table: PresetTable, mistakes: Mistakes): void {
  for (const preset of table.configure.values()) {
    if (!preset.fields.hidden) checkConfigurePreset(preset, mistakes);
  }
  for (const preset of [...table.build.values(), ...table.test.values(), ...table.package.values()]) {
    const { hidden, configurePreset: name } = preset.fields;
    if (hidden) continue;
    const field = ['configurePreset'];
    if (name) findReferenced({ from: preset, field, kind: 'configure', name }, table.configure, mistakes);
    else
      complain(mistakes, preset, [], 'has no "configurePreset". Name one, inherit one, or make it "hidden"');
  }
  for (const workflow of table.workflow.values()) checkWorkflow(workflow, table, mistakes);
}
