import { kitLabel } from '../../core/kits/kit';
import type { Project } from '../../core/project/project';
import { labelOf } from '../../core/variants/variant';
import type { CommandId } from '../commands/catalog';

export interface ButtonLook {
  readonly icon: string;
  readonly label: string;
  readonly tooltip: string;
  readonly command: CommandId;
}

interface Button {
  readonly id: string;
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
            label: project.workspace.folder.name,
            tooltip: 'Select the active project',
            command: 'cmake.selectActiveFolder',
          }
        : undefined,
  },
  {
    id: 'kit',
    name: 'Kit',
    look: ({ kitMode: { activeKit } }) => ({
      icon: 'tools',
      label: activeKit ? kitLabel(activeKit.name) : 'No kit',
      tooltip: 'Select a kit',
      command: 'cmake.selectKit',
    }),
  },
  {
    id: 'variant',
    name: 'Variant',
    look: ({ kitMode: { variantIfReadable: variant } }) => ({
      icon: variant ? 'versions' : 'warning',
      label: variant ? labelOf(variant) : 'No variant',
      tooltip: 'Select a variant',
      command: 'cmake.setVariant',
    }),
  },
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
      label: project.buildTarget,
      tooltip: 'Set the build target',
      command: 'cmake.setDefaultTarget',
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
];
