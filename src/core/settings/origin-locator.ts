import { type Document, problemAt, type ValuePath } from '../documents/document';
import { decodeFile } from '../documents/text-file';
import { parseJsonOrYaml } from '../documents/yaml-document';
import type { Problem } from '../problems/problem';
import { AsyncCache } from '../system/async';
import type { Location } from '../system/location';
import type { Origin, Warning } from './origin';
import { findSetting, systemKeyOf } from './settings';
import type { Workspace } from './workspace';

/** Finds the line on which an origin is written, reading each file once. */
export class OriginLocator {
  private readonly documents = new AsyncCache<Document | undefined>();

  constructor(private readonly workspace: Workspace) {}

  async locate({ place, setting }: Origin): Promise<Location | undefined> {
    if (place) return (await this.read(place.file))?.locate(place.path);
    if (!setting) return undefined;
    const [name, ...path] = setting;
    const system = systemKeyOf(this.workspace.host.platform);
    for (const written of [String(name).replace('cmake.', `cmake.${system}.`), String(name)]) {
      // An object setting is merged from all files, so the search is for the very key first.
      const location =
        (await this.findInSettings(written, path, true)) ?? (await this.findInSettings(written, path, false));
      if (location) return location;
    }
    return undefined;
  }

  /** A warning whose line cannot be found, as in another profile's settings, makes no problem. */
  async problemsOf(warnings: readonly Warning[]): Promise<Problem[]> {
    const problems = [];
    for (const { message, origin, isHarmless } of warnings) {
      const location = await this.locate(origin);
      if (location) problems.push(problemAt(location, message, isHarmless ? 'info' : 'warning'));
    }
    return problems;
  }

  private async findInSettings(
    name: string,
    path: ValuePath,
    isExact: boolean,
  ): Promise<Location | undefined> {
    for (const { file, root } of this.workspace.settingsFiles()) {
      const document = await this.read(file);
      const found = findSetting(document?.value, [...root, name].join('.'));
      if (found && (!isExact || has(found.value, path))) return document?.locate([...found.path, ...path]);
    }
    return undefined;
  }

  private read(file: string): Promise<Document | undefined> {
    return this.documents.get(file, async () => {
      try {
        const source = await decodeFile(file);
        return source && (await parseJsonOrYaml(source));
      } catch {
        return undefined; // Its last good state is in force, and has no lines.
      }
    });
  }
}

function has(value: unknown, [key, ...rest]: ValuePath): boolean {
  if (key === undefined) return true;
  if (typeof value !== 'object' || value === null) return false;
  return Object.hasOwn(value, key) && has(Reflect.get(value, key), rest);
}
