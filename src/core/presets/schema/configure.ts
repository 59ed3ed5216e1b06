import * as z from 'zod';
import { inheritable } from './common';
import { choice, closed, flag, text, textOrTexts } from './fields';

const generatorOption = z
  .union([
    z.string(),
    closed({
      value: text('The value.'),
      strategy: choice(['set', 'external'], '"set" gives it to CMake; "external" leaves it to the editor.'),
    }),
  ])
  .optional();

const cacheVariable = z.union([
  z.string(),
  z.boolean(),
  z.null(),
  closed({
    type: text('The type, such as BOOL, STRING, PATH or FILEPATH.'),
    value: z.union([z.string(), z.boolean()]).describe('The value.'),
  }),
]);

export const configureSchema = closed({
  ...inheritable,
  generator: text('The generator (-G). Required before version 3.'),
  architecture: generatorOption.describe("The generator's platform (-A)."),
  toolset: generatorOption.describe("The generator's toolset (-T)."),
  toolchainFile: text('A toolchain file, from version 3 on.'),
  binaryDir: text('The build directory, relative to the source directory. Required before version 3.'),
  installDir: text('The install prefix, relative to the source directory, from version 3 on.'),
  graphviz: text('Where to write a graph of the targets, from version 10 on.'),
  cmakeExecutable: text('The CMake that an editor runs for this preset.'),
  cacheVariables: z
    .record(z.string(), cacheVariable)
    .optional()
    .describe('Cache entries (-D). null drops an inherited one.'),
  warnings: closed({
    dev: flag("Warnings for the project's authors (-Wdev)."),
    deprecated: flag('Warnings about deprecated features (-Wdeprecated).'),
    uninitialized: flag('Warnings about variables that are read but not set.'),
    unusedCli: flag('Warnings about cache entries that are given but not used.'),
    systemVars: flag("Check the variables in CMake's own files too."),
  })
    .optional()
    .describe('Which warnings CMake gives.'),
  errors: closed({
    dev: flag("Fail on warnings for the project's authors (-Werror=dev)."),
    deprecated: flag('Fail on deprecated features (-Werror=deprecated).'),
  })
    .optional()
    .describe('Which warnings count as errors.'),
  debug: closed({
    output: flag('Print debugging messages (--debug-output).'),
    tryCompile: flag('Keep the files of try_compile (--debug-trycompile).'),
    find: flag('Explain what the find commands do (--debug-find).'),
  })
    .optional()
    .describe('Help with debugging the project. Not inherited.'),
  trace: closed({
    mode: choice(['on', 'off', 'expand'], '"expand" shows the values of variables.'),
    format: choice(['human', 'json-v1'], 'How each call is printed.'),
    source: textOrTexts('Trace these files only.'),
    redirect: text('A file to write the trace to.'),
  })
    .optional()
    .describe('Print the commands that CMake runs, from version 7 on. Not inherited.'),
});
