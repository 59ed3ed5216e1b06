import type { MergedPreset } from '../inheritance';
import type { PackagePreset, PresetSummary } from '../preset';
import type { PresetScope } from '../preset-scope';
import { flag, option } from './arguments';

export function packageDetails(
  { fields }: MergedPreset<'package'>,
  scope: PresetScope,
): Omit<PackagePreset, keyof PresetSummary> {
  const { generators = [], configurations = [], variables = {}, output = {} } = fields;
  return {
    environment: scope.environment(),
    configurations,
    args: [
      ...option('-G', generators.join(';')),
      ...option('-C', configurations.join(';')),
      ...Object.entries(variables).flatMap(([name, text]) => ['-D', `${name}=${scope.expand(text)}`]),
      ...option('--config', scope.expand(fields.configFile)),
      ...flag('--debug', output.debug),
      ...flag('--verbose', output.verbose),
      ...option('-P', scope.expand(fields.packageName)),
      ...option('-R', scope.expand(fields.packageVersion)),
      ...option('-B', scope.expand(fields.packageDirectory)),
      ...option('--vendor', scope.expand(fields.vendorName)),
    ],
  };
}
