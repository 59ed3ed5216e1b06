import { kitLabel } from '../../core/kits/kit';
import type { PresetKind } from '../../core/presets/preset';
import type { Project } from '../../core/project/project';
import type { Settings } from '../../core/settings/settings';
import { labelOf } from '../../core/variants/variant';
import type { CommandId } from '../commands/catalog';
import { activePresetLabel } from '../presets/preset-labels';
import { presetOverrides } from './settings-commands';
import type { ViewNode } from './view-node';

/** The steps of the active project, each with what is selected for it. */
export function statusNodes(project: Project, hasOthers: boolean): ViewNode[] {
  const { modes, selection, workspace } = project;
  const settings = workspace.settings();
  const options = settings.get('options.advanced');
  const { activeKit, variantIfReadable: variant } = modes.kits;
  const launchTarget = selection.values.launchTarget ?? 'No launch target';

  const preset = (kind: PresetKind, title: Capitalize<PresetKind>): ViewNode[] => [
    choice(activePresetLabel(modes.presets, kind), 'preset', `${kind}Preset`, `cmake.select${title}Preset`),
    ...(kind === 'workflow' ? [] : overridesNode(kind, settings)),
  ];
  const { usesPresets } = modes;
  const steps = {
    folder:
      hasOthers &&
      step('Project', 'folder-active', '', [choice(project.name, '', 'folder', 'cmake.selectActiveFolder')]),
    configure: step(
      'Configure',
      'tools',
      'configureStep',
      usesPresets
        ? preset('configure', 'Configure')
        : [
            choice(activeKit ? kitLabel(activeKit.name) : 'No kit', 'kit', 'kit', 'cmake.selectKit'),
            choice(variant ? labelOf(variant) : 'No variant', 'variant', 'variant', 'cmake.setVariant'),
          ],
    ),
    build: step('Build', 'gear', 'buildStep', [
      ...(usesPresets ? preset('build', 'Build') : []),
      choice(project.buildTargetLabel, 'target', 'buildTarget', 'cmake.setDefaultTarget'),
    ]),
    ctest: step(
      'Test',
      'beaker',
      'testStep',
      usesPresets ? preset('test', 'Test') : [choice('All tests', '', 'tests', 'cmake.revealTestExplorer')],
    ),
    cpack: usesPresets && step('Package', 'package', 'packageStep', preset('package', 'Package')),
    workflow: usesPresets && step('Workflow', 'list-ordered', 'workflowStep', preset('workflow', 'Workflow')),
    debug: step('Debug', 'debug-alt', 'debugStep', [
      choice(launchTarget, '', 'debugTarget', 'cmake.selectLaunchTarget'),
    ]),
    launch: step('Launch', 'play', 'launchStep', [
      choice(launchTarget, '', 'launchTarget', 'cmake.selectLaunchTarget'),
    ]),
  };
  return (Object.keys(steps) as (keyof typeof steps)[]).flatMap(
    (id) => (options[id]?.projectStatusVisibility !== 'hidden' && steps[id]) || [],
  );
}

function step(label: string, icon: string, trait: string, children: readonly ViewNode[]): ViewNode {
  return { label, icon, traits: [trait], isExpanded: true, children: () => children };
}

function choice(label: string, description: string, trait: string, command: CommandId): ViewNode {
  return { label, description, key: trait, traits: [trait], onClick: { title: label, command } };
}

/** Settings make a preset differ from what CI runs, so the view says when there are any. */
function overridesNode(kind: keyof typeof presetOverrides, settings: Settings): ViewNode[] {
  const used = presetOverrides[kind].filter(
    (key) => Object.keys(settings.written(`cmake.${key}`) ?? {}).length > 0,
  );
  if (used.length === 0) return [];
  return [
    {
      label: 'Changed by settings',
      description: used.join(', '),
      icon: 'info',
      traits: [`${kind}Overrides`],
    },
  ];
}
