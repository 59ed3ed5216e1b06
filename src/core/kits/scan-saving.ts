import { DocumentError, type ValuePath } from '../documents/document';
import { parseJsonDocument } from '../documents/json-document';
import { removeJsonItem, setJsonValue } from '../documents/json-edits';
import { readTextFile } from '../documents/text-file';
import { isObject } from '../documents/validation';
import { UserError } from '../system/errors';
import { updateLocked } from '../system/locked-update';
import type { CompilerScan } from './compiler-scan';
import { entriesOf, nameOf } from './kits-file';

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
