import * as z from 'zod';
import { dependent } from './common';
import { choice, closed, flag, text, textOrTexts, texts } from './fields';

export const buildSchema = closed({
  ...dependent,
  jobs: z.uint32().optional().describe('How many jobs run at once. 0 leaves it to the build tool.'),
  targets: textOrTexts('The targets to build.'),
  configuration: text('The configuration, for multi-config generators.'),
  cleanFirst: flag('Clean before building.'),
  resolvePackageReferences: choice(['on', 'off', 'only'], 'Whether NuGet packages are restored.'),
  verbose: flag('Print the commands that are run.'),
  nativeToolOptions: texts('Arguments for the build tool itself.'),
});
