import { type Document, DocumentError, type ValuePath } from '../documents/document';
import type { JsonDocument } from '../documents/json-document';
import type { TextFile } from '../documents/text-file';
import { isObject } from '../documents/validation';
import type { Mistakes } from './mistakes';
import type { PresetsFileContent } from './preset-schema';
import { complaintsAbout } from './schema/complaints';
import { featuresBeyondVersion, needsVersion, NEWEST_VERSION, oldestCMakeFor } from './schema/versions';
import { checkStrictness } from './strict-json';

export interface Tolerance {
  /** Says nothing about comments and trailing commas. */
  readonly allowComments: boolean;
  /** Reads a file of a future version, passing over the keys and macros that are not known. */
  readonly allowUnsupportedVersions: boolean;
}

export interface PresetsFile {
  readonly document: Document;
  readonly content: PresetsFileContent;
  readonly isReadableByCMake: boolean;
  /** This file and those that it includes, directly or not: its presets may refer to theirs. */
  readonly reachable: ReadonlySet<Document>;
}

/** Checks one file by itself. Throws a `DocumentError` where not even its version can be used. */
export function checkPresetsFile(
  source: TextFile,
  document: JsonDocument,
  { allowComments, allowUnsupportedVersions }: Tolerance,
  mistakes: Mistakes,
): Omit<PresetsFile, 'reachable'> | undefined {
  const version = versionOf(document);
  if (version > NEWEST_VERSION && !allowUnsupportedVersions) {
    throw new DocumentError(
      document.locate(['version']),
      `Version ${version} is newer than the newest known, ${NEWEST_VERSION} (CMake ${oldestCMakeFor(NEWEST_VERSION)}). ` +
        'Lower it, or turn on cmake.allowUnsupportedPresetsVersions.',
    );
  }
  const { isReadableByCMake, warnings } = checkStrictness(source, document, allowComments);
  mistakes.problems.push(...warnings);

  const complain = (path: ValuePath, text: string): void =>
    mistakes.add(document, path, `${subjectAt(document, path)} ${text}.`);
  const complaints = complaintsAbout(document.value, version);
  for (const { path, text } of complaints) complain(path, text);
  if (complaints.length > 0) return undefined;

  const content = document.value as PresetsFileContent;
  for (const { path, since } of featuresBeyondVersion(content)) complain(path, needsVersion(since));
  return { document, content, isReadableByCMake: isReadableByCMake && version <= NEWEST_VERSION };
}

function versionOf(document: Document): number {
  const version = isObject(document.value) ? document.value.version : undefined;
  if (typeof version === 'number' && Number.isInteger(version) && version >= 1) return version;
  throw new DocumentError(
    document.locate(['version']),
    `A presets file is an object whose "version" is a number from 1 to ${NEWEST_VERSION}, such as { "version": 3 }.`,
  );
}

/** Names a value as its author thinks of it: `Preset "debug": "warnings.dev"`. */
function subjectAt({ value }: Document, path: ValuePath): string {
  const [key = '', index, ...rest] = path;
  const list = isObject(value) ? value[key] : undefined;
  const preset: unknown = Array.isArray(list) && typeof index === 'number' ? list[index] : undefined;
  return isObject(preset) && typeof preset.name === 'string' && preset.name
    ? `Preset "${preset.name}": "${rest.join('.')}"`
    : `"${path.join('.')}"`;
}
