import * as z from 'zod';
import { check } from '../documents/validation';
import { UserError } from '../system/errors';
import { complaintAboutName } from './project-name';

const optionsSchema = z.object({
  name: z.string(),
  language: z.enum(['C', 'C++']),
  kind: z.enum(['program', 'library']),
  ctest: z.boolean().optional(),
  cpack: z.boolean().optional(),
  presets: z.boolean().optional(),
});

export type ProjectOptions = Readonly<z.output<typeof optionsSchema>>;

export function checkOptions(written: unknown): ProjectOptions {
  const checked = check(optionsSchema, written);
  if (checked.mistakes) {
    const sentences = checked.mistakes.map(({ path, complaint }) =>
      path.length > 0
        ? `The Quick Start option "${path.join('.')}" ${complaint}.`
        : `The options of Quick Start ${complaint}.`,
    );
    throw new UserError(sentences.join(' '));
  }
  const complaint = complaintAboutName(checked.value.name);
  if (complaint !== undefined) throw new UserError(complaint);
  return checked.value;
}
