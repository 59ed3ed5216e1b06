import * as z from 'zod';
import { kitSchema } from '../../src/core/kits/kit';
import { presetsFileSchema } from '../../src/core/presets/preset-schema';
import { optionSchema, originalOptionSchema } from '../../src/core/variants/variant';

export function toJsonSchema(schema) {
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    override({ jsonSchema }) {
      // What zod says of every record and integer would only clutter the manifest.
      delete jsonSchema.propertyNames;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
}

const lenient = { allowComments: true, allowTrailingCommas: true };

export function kitsSchema() {
  return { ...toJsonSchema(z.array(kitSchema)), title: 'CMake kits', ...lenient };
}

export function presetsSchema() {
  return { ...toJsonSchema(presetsFileSchema), title: 'CMake presets', ...lenient };
}

export function variantsSchema() {
  const options = z
    .object({ $schema: z.string().optional() })
    .catchall(z.union([optionSchema, originalOptionSchema]));
  return { ...toJsonSchema(options), title: 'CMake variants', ...lenient };
}
