import * as z from 'zod';
import { identity } from './common';
import { closed } from './fields';

const step = closed({
  type: z.enum(['configure', 'build', 'test', 'package']).describe('The kind of preset.'),
  name: z.string().describe('The name of the preset.'),
});

export const workflowSchema = closed({
  ...identity,
  steps: z.array(step).min(1).describe('A configure preset, then presets that use it.'),
});
