import { visit } from 'jsonc-parser';
import type { Problem } from '../diagnostics/problem';
import { locationAt, problemAt } from '../documents/document';
import type { TextFile } from '../documents/text-file';

const departures = {
  encoding: 'is saved as UTF-16. Save it as UTF-8',
  comment: 'has comments. Remove them, or use "$comment" keys, from version 10 on',
  comma: 'has a comma before a closing bracket. Remove the comma',
  duplicate: 'has this key twice in one object. Remove one; until then the later one counts',
};

type Departure = keyof typeof departures;

export interface Strictness {
  readonly isReadableByCMake: boolean;
  /** One for the first place of each sort of departure. */
  readonly warnings: readonly Problem[];
}

/** Finds what we can read and CMake cannot. A byte-order mark on UTF-8 is fine with both. */
export function checkStrictness({ file, text, encoding }: TextFile, allowComments: boolean): Strictness {
  const found = departuresIn(text);
  if (encoding !== 'utf-8') found.set('encoding', 0);
  const warnings = [...found]
    .filter(([sort]) => !allowComments || (sort !== 'comment' && sort !== 'comma'))
    .map(([sort, offset]) => {
      const message = `CMake itself would refuse this file, because it ${departures[sort]}.`;
      return problemAt(locationAt(file, text, offset), message, 'warning');
    });
  return { isReadableByCMake: found.size === 0, warnings };
}

function departuresIn(text: string): Map<Departure, number> {
  const found = new Map<Departure, number>();
  const note = (sort: Departure, offset: number): void => {
    if (!found.has(sort)) found.set(sort, offset);
  };
  const keysOfOpenObjects: Set<string>[] = [];
  let danglingComma: number | undefined;
  const enterValue = (): void => {
    danglingComma = undefined;
  };
  const close = (): void => {
    if (danglingComma !== undefined) note('comma', danglingComma);
  };
  visit(
    text,
    {
      onComment: (offset) => note('comment', offset),
      onSeparator: (_, offset) => void (danglingComma = offset),
      onLiteralValue: enterValue,
      onArrayBegin: enterValue,
      onArrayEnd: close,
      onObjectBegin() {
        enterValue();
        keysOfOpenObjects.push(new Set());
      },
      onObjectProperty(key, offset) {
        const keys = keysOfOpenObjects.at(-1);
        if (keys?.has(key)) note('duplicate', offset);
        keys?.add(key);
      },
      onObjectEnd() {
        close();
        keysOfOpenObjects.pop();
      },
    },
    { allowTrailingComma: true },
  );
  return found;
}
