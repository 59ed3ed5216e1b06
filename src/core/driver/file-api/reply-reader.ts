import { readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { mapInSlices } from '../../system/async';
import { statNow, unlessMissing } from '../../system/files';
import type { Snapshot } from '../snapshot';
import {
  extractCache,
  extractCodemodel,
  extractInputs,
  extractTarget,
  extractToolchains,
  type IndexObject,
  type TargetObject,
} from './reply-objects';

interface Parsed<T = unknown> {
  readonly value: T;
  /** Of the file that it was taken from. */
  readonly size: number;
}

/** Reads the replies in one build directory. Their names hash their content, so each is parsed only once. */
export class ReplyReader {
  readonly replyDirectory: string;
  private extracts = new Map<string, Parsed>();
  private fileCount = 0;
  private last: { index: string; requested: string | undefined; snapshot: Snapshot } | undefined;

  constructor(readonly buildDirectory: string) {
    this.replyDirectory = replyDirectoryOf(buildDirectory);
  }

  /** `undefined` where CMake has not answered our query. Rejects if the reply is damaged. */
  async read(requested: string | undefined): Promise<Snapshot | undefined> {
    const names = await this.list();
    const index = indexAmong(names);
    if (index === undefined) return undefined;
    if (names.length < this.fileCount) await this.forgetDamaged();
    this.fileCount = names.length;
    if (index === this.last?.index && requested === this.last.requested) return this.last.snapshot;
    try {
      const read = await this.readIndex(index, requested);
      // A single-config build has one configuration, whatever is asked for.
      const isSame = index === this.last?.index && read?.configuration === this.last.snapshot.configuration;
      const snapshot = isSame ? this.last?.snapshot : read;
      this.last = snapshot && { index, requested, snapshot };
      return snapshot;
    } catch (error) {
      // A CMake that runs meanwhile deletes the old reply only after it has written the new one.
      if (indexAmong(await this.list()) !== index) return this.read(requested);
      throw error;
    }
  }

  /** Makes the next `read` notice files that were cut or removed after they were parsed. */
  async forgetDamaged(): Promise<void> {
    await mapInSlices([...this.extracts], ([file, { size }]) => {
      if (statNow(path.join(this.replyDirectory, file))?.size === size) return;
      this.extracts.delete(file);
      this.last = undefined;
    });
  }

  private async list(): Promise<string[]> {
    return (await unlessMissing(fs.readdir(this.replyDirectory))) ?? [];
  }

  private async readIndex(index: string, requested: string | undefined): Promise<Snapshot | undefined> {
    const { buildDirectory } = this;
    const { mtimeMs: generatedAt } = await fs.stat(path.join(this.replyDirectory, index));
    const { objects } = this.parse(index, (object: IndexObject) => object).value;
    const [codemodelFile, cacheFile, inputsFile, toolchainsFile] = Object.entries(objectVersions).map(
      ([kind, major]) =>
        objects.find((object) => object.kind === kind && object.version.major === major)?.jsonFile,
    );
    if (!codemodelFile || !cacheFile || !inputsFile) return undefined;

    const used = new Map<string, Parsed>();
    const load = <T>(file: string, extract: (object: never) => T): T => {
      const kept = this.extracts.get(file) ?? this.parse(file, extract);
      used.set(file, kept);
      return kept.value as T;
    };

    const { sourceDirectory, configurations } = load(codemodelFile, extractCodemodel);
    const cache = load(cacheFile, extractCache);
    const wanted = (requested ?? defaultConfigurationOf(cache))?.toLowerCase();
    const configuration =
      configurations.find(({ name }) => name.toLowerCase() === wanted) ?? configurations[0];
    const targets = await mapInSlices(configuration?.targetFiles ?? [], (file) =>
      load(file, (target: TargetObject) =>
        extractTarget(target, path.join(this.replyDirectory, file), { sourceDirectory, buildDirectory }),
      ),
    );
    const snapshot = {
      sourceDirectory,
      buildDirectory,
      generatedAt,
      configuration: configuration?.name ?? '',
      hasInstallRules: configuration?.projects.some((project) => project.hasInstallRules) ?? false,
      projects: (configuration?.projects ?? []).map(({ targetIndexes, ...project }) => ({
        ...project,
        targets: targetIndexes.flatMap((position) => targets[position] ?? []),
      })),
      targets: targets.filter((target) => target !== undefined),
      cache,
      inputs: load(inputsFile, extractInputs),
      toolchains: toolchainsFile ? load(toolchainsFile, extractToolchains) : [],
    };
    this.extracts = used;
    return snapshot;
  }

  /** For thousands of small files, reading synchronously takes a third of the time. */
  private parse<T>(file: string, extract: (object: never) => T): Parsed<T> {
    const text = readFileSync(path.join(this.replyDirectory, file), 'utf8');
    return { value: extract(JSON.parse(text) as never), size: Buffer.byteLength(text) };
  }
}

/** What `cmake --build` builds without `--config`, where that need not be the first configuration. */
function defaultConfigurationOf(cache: Snapshot['cache']): string | undefined {
  return cache.get('CMAKE_GENERATOR')?.text.startsWith('Ninja')
    ? cache.get('CMAKE_DEFAULT_BUILD_TYPE')?.text
    : 'Debug';
}

export function indexAmong(names: readonly string[]): string | undefined {
  return names
    .filter((name) => /^index-.*\.json$/.test(name))
    .sort()
    .at(-1);
}

/** The kinds of object that we ask for, with their major versions. */
const objectVersions = { codemodel: 2, cache: 2, cmakeFiles: 1, toolchains: 1 };

export function replyDirectoryOf(buildDirectory: string): string {
  return path.join(buildDirectory, '.cmake', 'api', 'v1', 'reply');
}

/** The query stays in place, so that a configure outside the editor answers it too. */
export async function writeQuery(buildDirectory: string): Promise<void> {
  const folder = path.join(buildDirectory, '.cmake', 'api', 'v1', 'query', 'client-cmake-workbench');
  await fs.mkdir(folder, { recursive: true });
  await Promise.all(
    Object.entries(objectVersions).map(([kind, version]) =>
      fs.writeFile(path.join(folder, `${kind}-v${version}`), ''),
    ),
  );
}
