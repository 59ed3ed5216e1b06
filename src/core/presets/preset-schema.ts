import * as z from 'zod';
import type { PresetKind } from './preset';
import { buildSchema } from './schema/build';
import { configureSchema } from './schema/configure';
import { closed, texts, vendor } from './schema/fields';
import { packageSchema } from './schema/package';
import { testSchema } from './schema/test';
import { workflowSchema } from './schema/workflow';

export const presetsFileSchema = closed({
  $schema: z.unknown().optional().describe('The address of a JSON schema, from version 8 on.'),
  version: z.int().min(1).describe('The version of the format. A higher one needs a newer CMake.'),
  cmakeMinimumRequired: closed({
    major: z.uint32().optional().describe('The 3 of 3.25.1.'),
    minor: z.uint32().optional().describe('The 25 of 3.25.1.'),
    patch: z.uint32().optional().describe('The 1 of 3.25.1.'),
  })
    .optional()
    .describe('The oldest CMake that can build the project.'),
  include: texts('More presets files, relative to this one, from version 4 on.'),
  vendor,
  configurePresets: z.array(configureSchema).optional().describe('Ways to configure the project.'),
  buildPresets: z.array(buildSchema).optional().describe('Ways to build it, from version 2 on.'),
  testPresets: z.array(testSchema).optional().describe('Ways to test it, from version 2 on.'),
  packagePresets: z.array(packageSchema).optional().describe('Ways to package it, from version 6 on.'),
  workflowPresets: z.array(workflowSchema).optional().describe('Presets to run in a row, from version 6 on.'),
});

export type PresetsFileContent = z.infer<typeof presetsFileSchema>;

/** A preset as the file has it. */
export type PresetFields<K extends PresetKind = PresetKind> = {
  configure: z.infer<typeof configureSchema>;
  build: z.infer<typeof buildSchema>;
  test: z.infer<typeof testSchema>;
  package: z.infer<typeof packageSchema>;
  workflow: z.infer<typeof workflowSchema>;
}[K];

/** The fields that several kinds have, for code that handles any kind. */
export type SharedFields = Pick<
  PresetFields<'build'>,
  | 'name'
  | 'displayName'
  | 'description'
  | 'vendor'
  | 'hidden'
  | 'inherits'
  | 'condition'
  | 'environment'
  | 'configurePreset'
  | 'inheritConfigureEnvironment'
>;
