import * as z from 'zod';
import { looseText } from '../documents/validation';
import { cacheValueSchema } from '../settings/cache-entries';

const text = (description: string): z.ZodOptional<typeof looseText> =>
  looseText.optional().describe(description);

const effectsSchema = z.object({
  buildType: text('The build type, such as Debug or Release.'),
  linkage: z.enum(['static', 'shared']).optional().describe('Sets BUILD_SHARED_LIBS.'),
  settings: z.record(z.string(), cacheValueSchema).nullish().describe('Cache entries to set.'),
  env: z.record(z.string(), looseText).nullish().describe('Environment variables to set.'),
  generator: text('The generator to use.'),
  toolset: text("The generator's toolset (-T)."),
});

export type ChoiceEffects = z.output<typeof effectsSchema>;

export const optionSchema = z.object({
  default: text('The key of the choice that is active at first.'),
  description: text('What this option is about.'),
  choices: z
    .record(
      z.string(),
      effectsSchema.extend({
        short: text("This choice's part of the variant's label."),
        long: text('A description for the picker.'),
      }),
    )
    .describe('The choices, by key.'),
});

/** The original format, whose choices stand directly in the option. */
export const originalOptionSchema = z
  .object({
    default$: text('The key of the choice that is active at first.'),
    description$: text('What this option is about.'),
  })
  .catchall(
    effectsSchema.extend({
      oneWordSummary$: text("This choice's part of the variant's label."),
      description$: text('A description for the picker.'),
    }),
  );
