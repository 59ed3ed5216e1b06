import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import { labelOf, type Variant, variantLabelled } from '../../core/variants/variant';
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
  const options = mode.variants.options();
  const current = mode.activeVariant();
  const variant = label === undefined ? await pickVariant(options, current) : variantLabelled(options, label);
  if (variant) return variant;
  const choices = options.map((option) => option.choices.map((choice) => choice.short).join(' | '));
  throw new UserError(
    `${project.name} has no variant "${String(label)}". A label such as "${labelOf(current)}" is made of (${choices.join(') + (')}).`,
  );
}

async function select(project: Project, variant: Variant): Promise<void> {
  await project.modes.kits.selectVariant(variant);
  await project.whenConfigureEnds();
}
