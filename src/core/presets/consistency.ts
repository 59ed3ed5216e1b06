import { complain, follow } from './definitions';
import type { MergedPreset, PresetTable } from './inheritance';
import type { Mistakes } from './mistakes';
import { FIRST_VERSION_WITH_DEFAULTS } from './schema/versions';

/** Checks what can be judged only after inheritance. Hidden presets may be incomplete. */
export function checkConsistency(table: PresetTable, mistakes: Mistakes): void {
  for (const preset of table.configure.values()) {
    if (!preset.fields.hidden) checkConfigurePreset(preset, mistakes);
  }
  for (const preset of [...table.build.values(), ...table.test.values(), ...table.package.values()]) {
    const { hidden, configurePreset: name } = preset.fields;
    if (hidden) continue;
    if (name)
      follow(
        { from: preset, field: ['configurePreset'], kind: 'configure', name },
        table.configure,
        mistakes,
      );
    else
      complain(mistakes, preset, [], 'has no "configurePreset". Name one, inherit one, or make it "hidden"');
  }
  for (const workflow of table.workflow.values()) checkWorkflow(workflow, table, mistakes);
}

function checkConfigurePreset(preset: MergedPreset<'configure'>, mistakes: Mistakes): void {
  const { fields, file, lineage } = preset;
  for (const key of ['generator', 'binaryDir'] as const) {
    if (!fields[key] && file.content.version < FIRST_VERSION_WITH_DEFAULTS) {
      const complaint = `has no "${key}". Add one, or raise "version" to ${FIRST_VERSION_WITH_DEFAULTS}`;
      complain(mistakes, preset, [], complaint);
    }
  }
  for (const key of ['dev', 'deprecated'] as const) {
    if (fields.errors?.[key] && fields.warnings?.[key] === false) {
      complain(
        mistakes,
        preset,
        ['errors', key],
        `has "errors.${key}" on but "warnings.${key}" off. Change one`,
      );
    }
  }
  for (const writer of lineage.filter(({ fields }) => fields.cacheVariables?.[''] !== undefined)) {
    complain(
      mistakes,
      writer,
      ['cacheVariables', ''],
      'has a cache variable with no name. Name it, or remove it',
    );
  }
}

function checkWorkflow(workflow: MergedPreset<'workflow'>, table: PresetTable, mistakes: Mistakes): void {
  const { steps } = workflow.fields;
  const configured = steps[0]?.type === 'configure' ? steps[0].name : undefined;
  for (const [index, { type: kind, name }] of steps.entries()) {
    if ((kind === 'configure') !== (index === 0)) {
      complain(
        mistakes,
        workflow,
        ['steps', index, 'type'],
        'must have one configure step, and have it first',
      );
      continue;
    }
    const field = ['steps', index, 'name'];
    const step = follow<MergedPreset>({ from: workflow, field, kind, name }, table[kind], mistakes);
    if (step && index > 0 && configured !== undefined && step.fields.configurePreset !== configured) {
      const complaint = `configures "${configured}", so its step "${name}" must have that as its "configurePreset"`;
      complain(mistakes, workflow, field, complaint);
    }
  }
}
