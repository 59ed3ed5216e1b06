import { type Document, DocumentError, locationAt, problemAt, type ValuePath } from '../documents/document';
import type { JsonDocument } from '../documents/json-document';
import type { TextFile } from '../documents/text-file';
import { isObject, MAX_PROBLEMS } from '../documents/validation';
import type { Problem } from '../problems/problem';
import { complaintsAbout, type PresetsFileContent } from './preset-schema';
import { featuresBeyondVersion, needsVersion, NEWEST_VERSION, oldestCMakeFor } from './versions';

export interface LeniencySettings {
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

/** Collects what is wrong with a project's presets. Many presets can inherit one mistake; it counts once. */
export class Mistakes {
  readonly problems: Problem[] = [];
  private readonly seen = new Set<string>();

  get hasErrors(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  add(document: Document, path: ValuePath, message: string): void {
    const key = JSON.stringify([document.file, path, message]);
    if (this.seen.has(key) || this.seen.size >= MAX_PROBLEMS) return;
    this.seen.add(key);
    this.problems.push(problemAt(document.locate(path), message));
  }
}

/** Checks one file by itself. Throws a `DocumentError` where not even its version can be used. */
export function checkPresetsFile(
  source: TextFile,
  document: JsonDocument,
  { allowComments, allowUnsupportedVersions }: LeniencySettings,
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
  const refusals = refusalsByCMake(source, document);
  for (const [reason, offset] of refusals) {
    if (allowComments && (reason === 'comment' || reason === 'trailingComma')) continue;
    const message = `Current CMake would refuse this file, because it ${refusalReasons[reason]}.`;
    mistakes.problems.push(problemAt(locationAt(source.file, source.text, offset), message, 'warning'));
  }

  const complain = (path: ValuePath, text: string): void =>
    mistakes.add(document, path, `${subjectAt(document, path)} ${text}.`);
  const complaints = complaintsAbout(document.value, version);
  for (const { path, complaint } of complaints) complain(path, complaint);
  if (complaints.length > 0) return undefined;

  const content = document.value as PresetsFileContent;
  for (const { path, since } of featuresBeyondVersion(content)) complain(path, needsVersion(since));
  return { document, content, isReadableByCMake: refusals.size === 0 && version <= NEWEST_VERSION };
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

/** What we can read and CMake cannot, though up to 4.0 it lets comments pass. UTF-8 may have a byte-order mark. */
const refusalReasons = {
  encoding: 'is saved as UTF-16. Save it as UTF-8',
  comment: 'has comments. Remove them, or use "$comment" keys, from version 10 on',
  trailingComma: 'has a comma before a closing bracket. Remove the comma',
  duplicateKey: 'has this key twice in one object. Remove one; until then the later one counts',
};

/** The reasons that apply to a file, each with its first offset. */
function refusalsByCMake(
  { encoding }: TextFile,
  { nonStandard }: JsonDocument,
): Map<keyof typeof refusalReasons, number> {
  const found = new Map<keyof typeof refusalReasons, number>();
  for (const [syntax, offset] of nonStandard) if (syntax !== 'lineBreakInText') found.set(syntax, offset);
  return encoding === 'utf-8' ? found : found.set('encoding', 0);
}
