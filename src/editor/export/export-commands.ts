import path from 'node:path';
import { exportPresets } from '../../core/export/preset-export';
import { everyVariant } from '../../core/matrix/combinations';
import { assertUsable } from '../../core/project/lists-file';
import { countVariants } from '../../core/variants/variant';
import type { Handlers } from '../commands/catalog';
import { pickKits, pickVariants } from '../matrix/combination-pickers';
import { kitsAndVariants, matrixArguments } from '../matrix/matrix-arguments';
import { editAndSave } from '../presets/edit-and-save';
import type { Services } from '../services';

/** Up to this many, all variants are exported without a question. */
const FEW_VARIANTS = 16;

export function exportCommands({
  projects,
  setupPrompt,
  kitManager,
  output,
  notifier,
}: Services): Handlers<'Export'> {
  return {
    async 'cmake.exportPresets'(folder, given) {
      const project = await projects.resolve(folder);
      await assertUsable(project);
      await setupPrompt.loadKits(project);
      const hasFew = countVariants(project.modes.kits.variants.options()) <= FEW_VARIANTS;
      const [kits, variants] =
        given === undefined
          ? [
              await pickKits(project, 'Select the kits to export'),
              hasFew ? everyVariant(project) : await pickVariants(project),
            ]
          : kitsAndVariants(project, matrixArguments(given));

      const exported = await exportPresets(project, kitManager, kits, variants);
      const { names, leftOut } = exported;
      await editAndSave(path.join(project.sourceDirectory, 'CMakePresets.json'), (text) =>
        exported.addTo(text),
      );
      await project.modes.refresh();

      for (const omission of leftOut) output.warn(`Not carried over: ${omission}`);
      const summary = [
        `Exported ${names.length} ${names.length === 1 ? 'preset' : 'presets'}.`,
        project.modes.usesPresets && 'The project now uses presets; cmake.useCMakePresets switches back.',
        leftOut.length > 0 && `The output lists what could not be carried over (${leftOut.length}).`,
      ];
      void notifier.show('info', summary.filter(Boolean).join(' '));
      if (leftOut.length > 0) output.show();
      return { names, leftOut };
    },
  };
}
