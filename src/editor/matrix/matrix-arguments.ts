import * as z from 'zod';
import { check } from '../../core/documents/validation';
import type { Kit } from '../../core/kits/kit';
import { everyVariant } from '../../core/matrix/combinations';
import { kitNamed, variantNamed } from '../../core/project/named-choices';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import type { Variant } from '../../core/variants/variant';

const names = z.array(z.string()).optional();
const schema = z.object({ kits: names, variants: names, presets: names, test: z.boolean().default(false) });

export type MatrixArguments = z.output<typeof schema>;

export function matrixArguments(given: unknown): MatrixArguments {
  const result = check(schema, given);
  if (!result.mistakes) return result.value;
  throw new UserError(
    result.mistakes.map(({ path, complaint }) => `${['options', ...path].join('.')} ${complaint}.`).join(' '),
  );
}

/** Without names, the active kit and every variant. */
export function kitsAndVariants(project: Project, { kits, variants }: MatrixArguments): [Kit[], Variant[]] {
  const { activeKit } = project.modes.kits;
  return [
    kits?.map((name) => kitNamed(project, name)) ?? (activeKit ? [activeKit] : []),
    variants?.map((label) => variantNamed(project, label)) ?? everyVariant(project),
  ];
}
