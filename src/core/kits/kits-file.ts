import { type Document, DocumentError, problemAt } from '../documents/document';
import { parseJsonDocument } from '../documents/json-document';
import type { TextFile } from '../documents/text-file';
import type { Reading } from '../documents/tracked-files';
import { checkPart, isObject, MAX_PROBLEMS } from '../documents/validation';
import type { Problem } from '../problems/problem';
import { type Kit, kitSchema } from './kit';

/** Reads a kits file. A kit with a mistake keeps its last good form, and does not affect the others. */
export function readKits({ file, text }: TextFile, lastGood: readonly Kit[] = []): Reading<readonly Kit[]> {
  const document = parseJsonDocument(file, text);
  const kits = new Map<string, Kit>();
  const problems: Problem[] = [];

  for (const [index, value] of entriesOf(document).entries()) {
    if (problems.length >= MAX_PROBLEMS) break;
    const name = nameOf(value);
    const part = { document, path: [index], value, name: name ? `Kit "${name}"` : `Kit ${index + 1}` };
    const definition = checkPart(kitSchema, part, problems);
    const kit = definition
      ? { ...definition, origin: { label: `the kit "${definition.name}"`, place: { file, path: [index] } } }
      : lastGood.find((old) => old.name === name);
    if (!kit) continue;
    if (kits.has(kit.name)) {
      const message = `An earlier kit is named "${kit.name}" too, and hides this one. Rename one of them.`;
      problems.push(problemAt(document.locate([index, 'name']), message, 'warning'));
    } else {
      kits.set(kit.name, kit);
    }
  }
  return { content: [...kits.values()], problems };
}

export function entriesOf(document: Document): readonly unknown[] {
  const { value = [] } = document;
  if (Array.isArray(value)) return value;
  throw new DocumentError(document.locate([]), 'A kits file holds a list. Put the kits between [ and ].');
}

export function nameOf(entry: unknown): string | undefined {
  return isObject(entry) && typeof entry.name === 'string' ? entry.name : undefined;
}
