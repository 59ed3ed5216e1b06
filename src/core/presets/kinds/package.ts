import * as z from 'zod';
import type { MergedPreset } from '../inheritance';
import type { PackagePreset } from '../preset';
import type { PresetScope } from '../preset-scope';
import { boolean, closed, text, texts } from '../schema-fields';
import { dependentFields, flag, option, resolveDependentPreset } from './common';

export const packageSchema = closed({
  ...dependentFields,
  generators: texts('The kinds of package to make, such as TGZ or DEB.'),
  configurations: texts('The configurations to package.'),
  variables: z.record(z.string(), z.string()).optional().describe('Variables for CPack (-D).'),
  configFile: text("CPack's configuration file, relative to the build directory."),
  output: closed({
    debug: boolean("Print CPack's debugging messages."),
    verbose: boolean('Print more about each step.'),
  })
    .optional()
    .describe('What CPack prints.'),
  packageName: text('The name of the package.'),
  packageVersion: text('The version of the package.'),
  packageDirectory: text('Where the package goes, relative to the build directory.'),
  vendorName: text('Who makes the package.'),
});

export function resolvePackagePreset(preset: MergedPreset<'package'>, scope: PresetScope): PackagePreset {
  const { fields } = preset;
  const { generators = [], configurations = [], variables = {}, output = {} } = fields;
  return {
    ...resolveDependentPreset(preset, scope),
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
