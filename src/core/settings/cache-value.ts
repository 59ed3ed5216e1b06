import * as z from 'zod';
import { looseText } from '../documents/validation';

const plainValue = z.union([z.string(), z.boolean(), z.number(), z.array(looseText)]);

/** The value of a CMake cache entry, as settings, kits and variants write it. */
export const cacheValueSchema = z.union(
  [...plainValue.options, z.object({ type: z.string(), value: plainValue })],
  { error: 'must be a string, a boolean, a number, a list, or { "type": …, "value": … }' },
);

export type WrittenCacheValue = z.output<typeof cacheValueSchema>;
