import { kitLabel } from '../../core/kits/kit';
import type { PresetKind } from '../../core/presets/preset';
import type { Project } from '../../core/project/project';
import type { ButtonId } from '../../core/settings/view-settings';
import { labelOf } from '../../core/variants/variant';
import type { CommandId } from '../commands/catalog';
import { activePresetLabel } from '../presets/preset-labels';

export interface ButtonLook {
  readonly icon: string;
  readonly label: string;
  readonly tooltip: string;
  readonly command: CommandId;
}

export interface Button {
  readonly id: ButtonId;
  /** Shown only where `cmake.options.advanced` says something about it. */
  readonly isOptional?: boolean;
  /** Shown in the status bar's own menu, where buttons are hidden. */
  readonly name: string;
  /** `undefined` hides it. */
  look(project: Project, projectCount: number): ButtonLook | undefined;
}

/** From left to right. */
export const buttons: readonly Button[] = [
  {
    id: 'folder',
    name: 'Project',
    look: (project, projectCount) =>
      projectCount > 1
        ? {
            icon: 'folder-active',
            label: project.name,
            tooltip: 'Select the active project',
            command: 'cmake.selectActiveFolder',
          }
        : undefined,
  },
  {
    id: 'kit',
    name: 'Kit',
    look: ({ modes: { kits, usesPresets } }) =>
      usesPresets
        ? undefined
        : {
            icon: 'tools',
            label: kits.activeKit ? kitLabel(kits.activeKit.name) : 'No kit',
            tooltip: 'Select a kit',
            command: 'cmake.selectKit',
          },
  },
  {
    id: 'variant',
    name: 'Variant',
    look({ modes }: Project): ButtonLook | undefined {
      if (modes.usesPresets) return undefined;
      const variant = modes.kits.variantIfReadable;
      return {
        icon: variant ? 'versions' : 'warning',
        label: variant ? labelOf(variant) : 'No variant',
        tooltip: 'Select a variant',
        command: 'cmake.setVariant',
      };
    },
  },
  presetButton('configure', 'Configure', 'tools'),
  presetButton('build', 'Build', 'versions'),
  {
    id: 'build',
    name: 'Build',
    look({ runningOperation }: Project): ButtonLook {
      if (!runningOperation)
        return { icon: 'gear', label: 'Build', tooltip: 'Build the build target', command: 'cmake.build' };
      const { activity, percent } = runningOperation.progress;
      return {
        icon: 'sync~spin',
        label: percent === undefined ? activity : `${activity} ${percent}%`,
        tooltip: 'Cancel',
        command: 'cmake.stop',
      };
    },
  },
  {
    id: 'buildTarget',
    name: 'Build Target',
    look: (project) => ({
      icon: 'target',
      label: project.buildTargetLabel,
      tooltip: 'Set the build target',
      command: 'cmake.setDefaultTarget',
    }),
  },
  {
    id: 'debug',
    name: 'Debug',
    look: ({ workspace }) =>
      workspace.settings().get('experimental.enableTargetDebugging')
        ? { icon: 'bug', label: '', tooltip: 'Debug the launch target', command: 'cmake.debugTarget' }
        : undefined,
  },
  {
    id: 'launch',
    name: 'Run',
    look: () => ({
      icon: 'play',
      label: '',
      tooltip: 'Run the launch target in a terminal',
      command: 'cmake.launchTarget',
    }),
  },
  {
    id: 'launchTarget',
    name: 'Launch Target',
    look: (project) => ({
      icon: 'rocket',
      label: project.selection.values.launchTarget ?? 'No launch target',
      tooltip: 'Set the launch target',
      command: 'cmake.selectLaunchTarget',
    }),
  },
  presetButton('test', 'Test', 'beaker'),
  optionalButton('ctest', 'Run Tests', 'beaker'),
  presetButton('package', 'Package', 'package'),
  optionalButton('cpack', 'Run CPack', 'package'),
  presetButton('workflow', 'Workflow', 'list-ordered'),
  optionalButton('workflow', 'Run Workflow', 'list-ordered'),
];

function optionalButton(id: 'ctest' | 'cpack' | 'workflow', label: string, icon: string): Button {
  return {
    id,
    name: label,
    isOptional: true,
    look: () => ({ icon, label, tooltip: label, command: `cmake.${id}` }),
  };
}

/** Shown only where there is something to choose. */
function presetButton(kind: PresetKind, title: Capitalize<PresetKind>, icon: string): Button {
  return {
    id: `${kind}Preset`,
    name: `${title} Preset`,
    look({ modes: { presets, usesPresets } }) {
      if (!usesPresets || (kind !== 'configure' && presets.offered(kind).length === 0)) return undefined;
      const label = activePresetLabel(presets, kind);
      return { icon, label, tooltip: `Select a ${kind} preset`, command: `cmake.select${title}Preset` };
    },
  };
}
