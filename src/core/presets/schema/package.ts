import * as z from 'zod';
import { dependent } from './common';
import { closed, flag, text, texts } from './fields';

export const packageSchema = closed({
  ...dependent,
  generators: texts('The kinds of package to make, such as TGZ or DEB.'),
  configurations: texts('The configurations to package.'),
  variables: z.record(z.string(), z.string()).optional().describe('Variables for CPack (-D).'),
  configFile: text("CPack's configuration file, relative to the build directory."),
  output: closed({
    debug: flag("Print CPack's debugging messages."),
    verbose: flag('Print more about each step.'),
  })
    .optional()
    .describe('What CPack prints.'),
  packageName: text('The name of the package.'),
  packageVersion: text('The version of the package.'),
  packageDirectory: text('Where the package goes, relative to the build directory.'),
  vendorName: text('Who makes the package.'),
});
