import path from 'node:path';
import { exportPresets } from '../../core/export/preset-export';
import { everyVariantOf, kitCombinations, kitCombinationsNamed } from '../../core/project/combinations';
import { assertUsable } from '../../core/setup/project-context';
import { countVariants } from '../../core/variants/variant';
import type { declared, Handlers } from '../commands/catalog';
import { matrixArguments, pickKits, pickVariants } from '../matrix/combination-pickers';
import { editAndSave } from '../presets/preset-pickers';
import type { Services } from '../projects/services';

/** Up to this many, all variants are exported without a question. */
const FEW_VARIANTS = 16;

export function exportCommands({
  projects,
  preflight,
  output,
  notifier,
}: Services): Handlers<typeof declared.export> {
  return {
    async 'cmake.exportPresets'(folder, given) {
      const project = await projects.resolve(folder);
      await assertUsable(project);
      await preflight.loadKits(project);
      const options = project.modes.kits.variants.options();
      const combinations =
        given === undefined
          ? kitCombinations(
              await pickKits(project, 'Select the kits to export'),
              countVariants(options) <= FEW_VARIANTS ? everyVariantOf(options) : await pickVariants(project),
            )
          : kitCombinationsNamed(project, matrixArguments(given));

      const exported = await exportPresets(project, combinations);
      const { names, leftOut } = exported;
      await editAndSave(path.join(project.sourceDirectory, 'CMakePresets.json'), (text) =>
        exported.addTo(text),
      );
      await project.modes.refresh();

      for (const omission of leftOut) output.warn(`Not carried over: ${omission}`);
      const summary = [
        `Exported ${names.length} ${names.length === 1 ? 'preset' : 'presets'}.`,
        project.modes.current.choice('configure') &&
          'The project now uses presets; cmake.useCMakePresets switches back.',
        leftOut.length > 0 && `The output lists what could not be carried over (${leftOut.length}).`,
      ];
      void notifier.show('info', summary.filter(Boolean).join(' '));
      if (leftOut.length > 0) output.show();
      return { names, leftOut };
    },
  };
}
