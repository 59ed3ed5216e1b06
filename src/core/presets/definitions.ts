import type { ValuePath } from '../documents/document';
import type { Origin } from '../settings/origin';
import type { PresetKind } from './preset';
import type { PresetFields, SharedFields } from './preset-schema';
import type { Mistakes, PresetsFile } from './presets-file';

/** A preset where it is written. */
export interface Definition<K extends PresetKind = PresetKind> {
  readonly kind: K;
  readonly file: PresetsFile;
  readonly path: ValuePath;
  readonly fields: PresetFields<K> & SharedFields;
}

/** The presets of one kind by name, in CMake's order. */
export function definitionsOf<K extends PresetKind>(
  kind: K,
  files: readonly PresetsFile[],
  mistakes: Mistakes,
): Map<string, Definition<K>> {
  const definitions = new Map<string, Definition<K>>();
  const list = `${kind}Presets` as const;
  for (const file of files) {
    for (const [index, fields] of ((file.content[list] ?? []) as Definition<K>['fields'][]).entries()) {
      const definition = { kind, file, path: [list, index], fields };
      const namesake = definitions.get(fields.name)?.file.document.file;
      if (namesake) {
        const complaint = `has the name of another ${kind} preset in ${namesake}. Rename one of them`;
        complain(mistakes, definition, ['name'], complaint);
      } else {
        definitions.set(fields.name, definition);
      }
    }
  }
  return definitions;
}

export function originOf({ file, path, fields }: Definition): Origin {
  return { label: `the preset "${fields.name}"`, place: { file: file.document.file, path } };
}

/** Reports a mistake at a field of a preset. `complaint` continues `The build preset "x"`. */
export function complain(mistakes: Mistakes, preset: Definition, field: ValuePath, complaint: string): void {
  const message = `The ${preset.kind} preset "${preset.fields.name}" ${complaint}.`;
  mistakes.add(preset.file.document, [...preset.path, ...field], message);
}

/** Finds the preset that a field of another refers to, and reports it if it is absent or out of reach. */
export function findReferenced<Target extends Definition>(
  reference: { from: Definition; field: ValuePath; kind: PresetKind; name: string },
  candidates: ReadonlyMap<string, Target>,
  mistakes: Mistakes,
): Target | undefined {
  const { from, field, kind, name } = reference;
  const target = candidates.get(name);
  if (target && from.file.reachable.has(target.file.document)) return target;
  const reason = target
    ? `is in ${target.file.document.file}, a file that this one does not include. Include it, or move the preset`
    : 'does not exist. Define it, or correct the name';
  complain(mistakes, from, field, `refers to the ${kind} preset "${name}", which ${reason}`);
  return undefined;
}
