import { variantNamed } from '../../core/project/named-choices';
import type { Project } from '../../core/project/project';
import { labelOf, type Variant } from '../../core/variants/variant';
import { textArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import { forAllProjects } from '../projects/all-projects';
import { kitModeOf } from '../projects/mode-guards';
import type { Services } from '../services';
import { pickVariant } from './variant-picker';

export function variantCommands(services: Services): Handlers<'Variants'> {
  const { projects } = services;
  return {
    async 'cmake.setVariant'(folder, label) {
      const project = await projects.resolve(folder);
      await select(project, await variantOf(project, textArgument(label)));
      return true;
    },

    async 'cmake.setVariantAll'(argument) {
      const label = textArgument(argument) ?? labelOf(await variantOf(await projects.resolve()));
      const exitCode = await forAllProjects(services, async (project) => {
        if (!project.modes.usesPresets) await select(project, await variantOf(project, label));
        return 0;
      });
      return exitCode === 0;
    },
  };
}

/** The variant of that label, or else the one that the user picks. */
async function variantOf(project: Project, label?: string): Promise<Variant> {
  const mode = await kitModeOf(project);
  await mode.refresh();
  return label === undefined
    ? pickVariant(mode.variants.options(), mode.activeVariant())
    : variantNamed(project, label);
}

async function select(project: Project, variant: Variant): Promise<void> {
  await project.modes.kits.selectVariant(variant);
  await project.whenConfigureEnds();
}
