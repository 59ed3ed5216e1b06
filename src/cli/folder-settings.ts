import { DocumentError } from '../core/documents/document';
import { parseJsonDocument } from '../core/documents/json-document';
import { readTextFile } from '../core/documents/text-file';
import { isObject } from '../core/documents/validation';
import { settingDefinitions } from '../core/settings/definitions';
import { Settings } from '../core/settings/settings';
import type { Log } from '../core/system/log';

/** The settings of one settings.json, as VS Code would give them. */
export async function readFolderSettings(file: string, log: Log): Promise<Settings> {
  const source = await readTextFile(file);
  const document = source && parseJsonDocument(file, source.text);
  const written = document?.value ?? {};
  if (!isObject(written)) throw new DocumentError({ file, line: 1 }, 'Settings stand between { and }.');

  const defaults = new Map(
    Object.entries(settingDefinitions).map(([key, definition]) => [`cmake.${key}`, definition.default]),
  );
  return new Settings(
    (name) => merged(defaults.get(name), lookUp(written, name)),
    (message) => log.warn(message),
  );
}

/** `"a.b": 1` may also be written `"a": { "b": 1 }`. */
function lookUp(settings: unknown, name: string): unknown {
  if (!isObject(settings)) return undefined;
  if (Object.hasOwn(settings, name)) return settings[name];
  const outer = Object.keys(settings).filter((key) => name.startsWith(`${key}.`));
  return outer
    .map((key) => lookUp(settings[key], name.slice(key.length + 1)))
    .find((value) => value !== undefined);
}

/** VS Code merges an object into its default, so `cmake.defaultVariants` adds to the built-in variants. */
function merged(base: unknown, value: unknown): unknown {
  if (!isObject(base) || !isObject(value)) return value;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, merged(base[key], inner)])),
  };
}
