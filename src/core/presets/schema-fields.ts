import * as z from 'zod';

// The sorts of field that presets have, each optional and with a description for the editor's hover.
// These schemas check and never transform, so a value that passes can be used as it is written.

export const text = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(description);

export const texts = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(description);

export const textOrTexts = (description: string): z.ZodOptional<z.ZodType<string | string[]>> =>
  z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(description);

export const boolean = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(description);

export const integer = (description: string): z.ZodOptional<z.ZodInt32> =>
  z.int32().optional().describe(description);

export const choice = <const T extends string>(
  values: readonly T[],
  description: string,
): z.ZodOptional<z.ZodType<T>> => z.enum(values).optional().describe(description);

/** An object in which CMake refuses unknown keys. Whether `$comment` is one depends on the file's version. */
export function closed<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const comment = { description: 'A note for readers, from version 10 on.' };
  return z.strictObject(shape).meta({ patternProperties: { '^\\$comment$': comment } });
}

export const vendor = z
  .record(z.string(), z.unknown())
  .optional()
  .describe('Data for other tools, each under a key of its own. CMake does not read it.');

export function listOf(value: string | readonly string[] = []): readonly string[] {
  return typeof value === 'string' ? [value] : value;
}
