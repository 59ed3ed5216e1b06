import * as z from 'zod';
import { closed } from './fields';

export type Condition =
  | boolean
  | { type: 'const'; value: boolean }
  | { type: 'equals' | 'notEquals'; lhs: string; rhs: string }
  | { type: 'inList' | 'notInList'; string: string; list: string[] }
  | { type: 'matches' | 'notMatches'; string: string; regex: string }
  | { type: 'anyOf' | 'allOf'; conditions: Condition[] }
  | { type: 'not'; condition: Condition };

export const conditionSchema: z.ZodType<Condition> = z
  .union([
    z.boolean(),
    z.discriminatedUnion('type', [
      closed({
        type: z.literal('const').describe('Always gives the same answer.'),
        value: z.boolean().describe('The answer.'),
      }),
      closed({
        type: z.enum(['equals', 'notEquals']).describe('Compares two texts.'),
        lhs: z.string().describe('One text.'),
        rhs: z.string().describe('The other text.'),
      }),
      closed({
        type: z.enum(['inList', 'notInList']).describe('Looks for a text in a list.'),
        string: z.string().describe('The text to look for.'),
        list: z.array(z.string()).describe('The texts to look among.'),
      }),
      closed({
        type: z.enum(['matches', 'notMatches']).describe('Searches a text with a regular expression.'),
        string: z.string().describe('The text to search.'),
        regex: z.string().describe("A regular expression in CMake's dialect."),
      }),
      closed({
        type: z.enum(['anyOf', 'allOf']).describe('Combines conditions.'),
        conditions: z
          .array(z.lazy(() => conditionSchema))
          .describe('Tried in order until the answer is known.'),
      }),
      closed({
        type: z.literal('not').describe('Gives the opposite of a condition.'),
        condition: z.lazy(() => conditionSchema),
      }),
    ]),
  ])
  .meta({ id: 'condition' });
