import { UserError } from '../../core/system/errors';
import { labelOf, variantLabelled } from '../../core/variants/variant';
import { textArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { pickVariant } from './variant-picker';

export function variantCommands({ projects }: Services): Handlers<'Variants'> {
  return {
    async 'cmake.setVariant'(folder, argument) {
      const project = await projects.resolve(folder);
      const { kitMode } = project;
      await kitMode.refresh();
      const options = kitMode.variants.options();
      const current = kitMode.activeVariant();
      const label = textArgument(argument);
      const variant =
        label === undefined ? await pickVariant(options, current) : variantLabelled(options, label);
      if (!variant) {
        const choices = options.map((option) => option.choices.map((choice) => choice.short).join(' | '));
        throw new UserError(
          `There is no variant "${String(label)}". A label such as "${labelOf(current)}" is made of (${choices.join(') + (')}).`,
        );
      }
      await kitMode.selectVariant(variant);
      await project.whenConfigureEnds();
      return true;
    },
  };
}
