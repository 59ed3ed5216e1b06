import path from 'node:path';
import { DocumentError, MAX_NESTING, MAX_VALUES } from '../documents/document';
import { type JsonDocument, parseJsonDocument } from '../documents/json-document';
import { MAX_MEGABYTES, readTextFile, type TextFile } from '../documents/text-file';
import type { Environment } from '../system/environment';
import { realPathOf } from '../system/files';
import { expandMacros, TextError } from './macros';
import { checkPresetsFile, type LeniencySettings, type Mistakes, type PresetsFile } from './presets-file';

const MAX_INCLUDED_FILES = 1000;
const FIRST_VERSION_WITH_INCLUDE_MACROS = 7;

export interface ReadOptions extends LeniencySettings {
  readonly sourceDirectory: string;
  /** What `$penv{}` reads. Its platform decides `${hostSystemName}` and `${pathListSep}`. */
  readonly environment: Environment;
}

/** `open` is a file whose includes are being read, and `refused` one whose mistakes have been reported. */
type Outcome = PresetsFile | 'open' | 'missing' | 'refused';

/** Reads a project's two presets files and all that they include, each once. */
export class FileLoader {
  /** In CMake's order: each file comes before those that it includes. */
  readonly files: PresetsFile[] = [];
  /** Every path that was tried, whether or not a file is there. */
  readonly paths = new Set<string>();
  private readonly outcomes = new Map<string, Outcome>();
  private readonly projectFile: string;
  private readonly userFile: string;
  private readonly total = { characters: 0, values: 0 };
  private isOverLimit = false;

  private constructor(
    private readonly options: ReadOptions,
    private readonly mistakes: Mistakes,
  ) {
    this.projectFile = path.join(options.sourceDirectory, 'CMakePresets.json');
    this.userFile = path.join(options.sourceDirectory, 'CMakeUserPresets.json');
    this.paths.add(this.projectFile).add(this.userFile);
  }

  static async load(options: ReadOptions, mistakes: Mistakes): Promise<FileLoader> {
    const loader = new FileLoader(options, mistakes);
    await loader.visit(loader.userFile, 0);
    await loader.visit(loader.projectFile, 0);
    return loader;
  }

  private async visit(file: string, depth: number): Promise<Outcome> {
    this.paths.add(file);
    const identity = await realPathOf(file);
    const known = this.outcomes.get(identity);
    if (known) return known;

    this.outcomes.set(identity, 'open');
    const outcome = await this.read(file, depth).catch((error: unknown) => {
      if (!(error instanceof DocumentError)) throw error;
      this.mistakes.problems.push(error.problem);
      return 'refused' as const;
    });
    this.outcomes.set(identity, outcome);
    return outcome;
  }

  private async read(file: string, depth: number): Promise<Outcome> {
    const source = await readTextFile(file);
    if (!source) return 'missing';
    const parsed = checkPresetsFile(source, this.parse(source), this.options, this.mistakes);
    if (!parsed) return 'refused';

    const reachable = new Set([parsed.document]);
    const loaded = { ...parsed, reachable };
    this.files.push(loaded);
    const reach = (included: Outcome): void => {
      if (typeof included === 'object') included.reachable.forEach((document) => reachable.add(document));
    };
    for (const written of new Set(parsed.content.include)) {
      reach(await this.include(loaded, written, depth + 1));
      if (this.isOverLimit) break;
    }
    if (file === this.userFile) reach(await this.visit(this.projectFile, depth));
    return loaded;
  }

  private async include(
    { document, content }: PresetsFile,
    written: string,
    depth: number,
  ): Promise<Outcome> {
    const refuse = (message: string): Outcome => {
      this.mistakes.add(document, ['include', content.include?.indexOf(written) ?? 0], message);
      return 'refused';
    };
    if (depth > MAX_NESTING) return refuse(`Includes nest deeper than the limit of ${MAX_NESTING} levels.`);

    let file: string;
    try {
      const context = { ...this.options, file: document.file, version: content.version };
      const hasMacros = content.version >= FIRST_VERSION_WITH_INCLUDE_MACROS;
      file = path.resolve(path.dirname(document.file), hasMacros ? expandMacros(written, context) : written);
    } catch (error) {
      if (error instanceof TextError) return refuse(error.message);
      throw error;
    }
    this.paths.add(file);
    if (this.paths.size > MAX_INCLUDED_FILES + [this.projectFile, this.userFile].length) {
      this.isOverLimit = true;
      return refuse(`More files are included than the limit of ${MAX_INCLUDED_FILES}.`);
    }

    const outcome = await this.visit(file, depth);
    if (outcome === 'missing')
      return refuse(`${file} does not exist. Create it, or remove it from "include".`);
    if (outcome === 'open') return refuse(`${file} includes this file in turn. Remove one of the includes.`);
    return outcome;
  }

  /** The limits of one file also hold for all together, since all stay in memory. */
  private parse({ file, text }: TextFile): JsonDocument {
    const { total } = this;
    const refuse = (limit: string): never => {
      this.isOverLimit = true;
      const reason = `With this file, the presets are larger than the limit of ${limit}.`;
      throw new DocumentError({ file, line: 1 }, reason);
    };
    total.characters += text.length;
    if (total.characters > MAX_MEGABYTES * 1024 * 1024) refuse(`${MAX_MEGABYTES} MB`);
    const document = parseJsonDocument(file, text, { allowControlCharacters: true });
    total.values += document.valueCount;
    if (total.values > MAX_VALUES) refuse(`${MAX_VALUES} values`);
    return document;
  }
}
