import { locationAt, problemAt } from '../documents/document';
import type { JsonDocument } from '../documents/json-document';
import type { TextFile } from '../documents/text-file';
import type { Problem } from '../problems/problem';

const departures = {
  encoding: 'is saved as UTF-16. Save it as UTF-8',
  comment: 'has comments. Remove them, or use "$comment" keys, from version 10 on',
  trailingComma: 'has a comma before a closing bracket. Remove the comma',
  duplicateKey: 'has this key twice in one object. Remove one; until then the later one counts',
};

type Departure = keyof typeof departures;

export interface Strictness {
  readonly isReadableByCMake: boolean;
  /** One for the first place of each sort of departure. */
  readonly warnings: readonly Problem[];
}

/** Finds what we can read and CMake cannot, though up to 4.0 it lets comments pass. UTF-8 may have a byte-order mark. */
export function checkStrictness(
  { file, text, encoding }: TextFile,
  { nonStandard }: JsonDocument,
  allowComments: boolean,
): Strictness {
  const found = new Map<Departure, number>();
  for (const [syntax, offset] of nonStandard) if (syntax !== 'lineBreakInText') found.set(syntax, offset);
  if (encoding !== 'utf-8') found.set('encoding', 0);
  const warnings = [...found]
    .filter(([sort]) => !allowComments || (sort !== 'comment' && sort !== 'trailingComma'))
    .map(([sort, offset]) => {
      const message = `Current CMake would refuse this file, because it ${departures[sort]}.`;
      return problemAt(locationAt(file, text, offset), message, 'warning');
    });
  return { isReadableByCMake: found.size === 0, warnings };
}
