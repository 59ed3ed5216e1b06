import { type Document, DocumentError, problemAt, type ValuePath } from '../documents/document';
import { parseJsonDocument } from '../documents/json-document';
import { removeJsonItem, setJsonValue } from '../documents/json-edits';
import { readTextFile, type TextFile } from '../documents/text-file';
import type { Reading } from '../documents/tracked-files';
import { checkPart, isObject, MAX_PROBLEMS } from '../documents/validation';
import type { Problem } from '../problems/problem';
import { UserError } from '../system/errors';
import { updateLocked } from '../system/locked-update';
import type { CompilerScan } from './compilers';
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

function entriesOf(document: Document): readonly unknown[] {
  const { value = [] } = document;
  if (Array.isArray(value)) return value;
  throw new DocumentError(document.locate([]), 'A kits file holds a list. Put the kits between [ and ].');
}

function nameOf(entry: unknown): string | undefined {
  return isObject(entry) && typeof entry.name === 'string' ? entry.name : undefined;
}

/** Merges a scan into the kits file as it is on disk now, by editing its text. */
export async function saveScan(file: string, scan: CompilerScan, removeStale: boolean): Promise<void> {
  try {
    await updateLocked(file, async () => {
      const before = (await readTextFile(file))?.text;
      const after = mergeScan(file, before ?? '', scan, removeStale);
      return after === before ? undefined : after;
    });
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    throw new UserError(`The scan was not saved, to leave your kits as they are. Mend ${error.message}`);
  }
}

export function mergeScan(file: string, original: string, scan: CompilerScan, removeStale: boolean): string {
  const document = parseJsonDocument(file, original);
  const entries = entriesOf(document);
  let text = document.value === undefined ? `${original.trimEnd()}\n[]\n`.trimStart() : original;

  for (const kit of scan.kits) {
    const index = entries.findIndex((entry) => nameOf(entry) === kit.name);
    text = index < 0 ? setJsonValue(text, [-1], kit) : update(text, [index], entries[index], kit);
  }
  for (const [index, entry] of [...entries.entries()].reverse()) {
    if (removeStale && isStale(entry, scan)) text = removeJsonItem(text, [index]);
  }
  return text;
}

/** Sets only the values that differ, so that keys and comments which the user added stay. */
function update(text: string, path: ValuePath, old: unknown, scanned: unknown): string {
  if (!isObject(old) || !isObject(scanned)) return old === scanned ? text : setJsonValue(text, path, scanned);
  return Object.entries(scanned).reduce(
    (edited, [key, value]) => update(edited, [...path, key], old[key], value),
    text,
  );
}

function isStale(entry: unknown, { kits, unanswered }: CompilerScan): boolean {
  if (!isObject(entry) || !isObject(entry.compilers) || entry.keep === true) return false;
  const compilers = Object.values(entry.compilers);
  return !kits.some((kit) => kit.name === entry.name) && !unanswered.some((file) => compilers.includes(file));
}
