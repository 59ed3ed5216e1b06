import type { MergedPreset } from '../inheritance';
import type { BuildPreset, PresetSummary } from '../preset';
import type { PresetScope } from '../preset-scope';
import { listOf } from '../schema/fields';
import { flag, joinedOption, option, unlessEmpty } from './arguments';

export function buildDetails(
  { fields }: MergedPreset<'build'>,
  scope: PresetScope,
): Omit<BuildPreset, keyof PresetSummary> {
  return {
    environment: scope.environment(),
    configuration: unlessEmpty(fields.configuration),
    targets: listOf(fields.targets).map(scope.expand),
    nativeToolOptions: listOf(fields.nativeToolOptions).map(scope.expand),
    args: [
      ...option('--config', fields.configuration),
      ...(fields.jobs === 0 ? ['--parallel'] : option('--parallel', fields.jobs)),
      ...flag('--clean-first', fields.cleanFirst),
      ...flag('--verbose', fields.verbose),
      ...joinedOption('--resolve-package-references', fields.resolvePackageReferences),
    ],
  };
}
