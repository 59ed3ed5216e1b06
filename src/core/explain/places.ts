import type { Document, ValuePath } from '../documents/document';
import { parseJsonDocument } from '../documents/json-document';
import { readTextFile } from '../documents/text-file';
import { parseYamlDocument } from '../documents/yaml-document';
import type { Location } from '../problems/problem';
import type { Origin } from '../settings/origin';
import type { SettingsFile } from '../settings/workspace';
import { AsyncCache } from '../system/async';

/** Finds the line on which an origin is written, reading each file once. */
export class Places {
  private readonly documents = new AsyncCache<Document | undefined>();

  /** `settingsFiles` are in the order in which they win. */
  constructor(private readonly settingsFiles: readonly SettingsFile[]) {}

  async of({ place, setting }: Origin): Promise<Location | undefined> {
    if (place) return (await this.read(place.file))?.locate(place.path);
    // An object setting is merged from all files, so the search is for the very key first.
    for (const path of setting ? [setting, setting.slice(0, 1)] : []) {
      for (const { file, root } of this.settingsFiles) {
        const document = await this.read(file);
        if (document && has(document.value, [...root, ...path])) return document.locate([...root, ...path]);
      }
    }
    return undefined;
  }

  private read(file: string): Promise<Document | undefined> {
    return this.documents.get(file, async () => {
      try {
        const source = await readTextFile(file);
        return (
          source &&
          (file.endsWith('.yaml')
            ? await parseYamlDocument(file, source.text)
            : parseJsonDocument(file, source.text))
        );
      } catch {
        return undefined; // Its last good state is in force, and has no lines.
      }
    });
  }
}

function has(value: unknown, [key, ...rest]: ValuePath): boolean {
  if (key === undefined) return true;
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.hasOwn(value, key) &&
    has(Reflect.get(value, key), rest)
  );
}
