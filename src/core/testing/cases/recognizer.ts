// Decides whether a program will answer listing flags, without running it. Any other program might do anything.
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { decodeFile } from '../../documents/text-file';
import { readTargetDetails } from '../../driver/file-api/target-details';
import type { Snapshot, Target } from '../../driver/snapshot';
import { headerOf } from '../../launch/machine';
import { AsyncCache, mapConcurrently } from '../../system/async';
import { catch2, catch3 } from './catch2';
import { doctest } from './doctest';
import type { Framework } from './framework';
import { googleTest } from './googletest';
import { handsOver, mainsOf, type SourceSummary, summarize } from './main-function';

const frameworks = [googleTest, catch2, catch3, doctest];
const allSigns = frameworks.flatMap(({ signs }) => [signs.bytes, signs.bytesOfMain ?? []].flat());

/** ELF, PE, and thin or fat Mach-O. A script may name a framework without being its program. */
const COMPILED = /^(?:7f454c46|4d5a|c[ef]faedfe|cafebabe)/;
const SOURCE = /\.(?:c|cc|cpp|cxx|c\+\+|cu|mm)$/i;
const CHUNK_BYTES = 1024 * 1024;
const LONGEST_SIGN = 64;
const OPEN_FILES = 4;

/** What a target is linked from. */
export interface Linkage {
  /** The project's libraries that it depends on. */
  readonly libraries: readonly Target[];
  /** The libraries on its link line, which include imported ones. */
  readonly linked: readonly string[];
}

export interface Recognition {
  readonly framework: Framework;
  /** False for a target whose `main` is out of sight, as in an imported library. */
  readonly isProven: boolean;
}

interface LinkedTarget {
  readonly dependencies?: readonly { readonly id: string }[];
  readonly link?: {
    readonly commandFragments?: readonly { readonly fragment: string; readonly role: string }[];
  };
}

/** It remembers the files that it has read, so each look at a project needs its own. */
export class Recognizer {
  private readonly signs = new AsyncCache<ReadonlySet<RegExp>>();
  private readonly summaries = new AsyncCache<SourceSummary>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly signal: AbortSignal,
  ) {}

  async linkageOf(target: Target | undefined): Promise<Linkage> {
    const reply = target && (JSON.parse(await fs.readFile(target.replyFile, 'utf8')) as LinkedTarget);
    const names = new Set(reply?.dependencies?.map(({ id }) => id.split('::@')[0]));
    return {
      libraries: this.snapshot.targets.filter(
        ({ name, type }) => names.has(name) && type.endsWith('_LIBRARY'),
      ),
      linked: (reply?.link?.commandFragments ?? [])
        .filter(({ role, fragment }) => role === 'libraries' && !fragment.startsWith('-Wl,'))
        .map(({ fragment }) => fragment.split(/[\\/]/).at(-1) ?? ''),
    };
  }

  /** The program must have the framework in it, and a `main` that gives the framework its arguments. */
  async recognize(
    program: string,
    target: Target | undefined,
    linkage: Linkage,
  ): Promise<Recognition | undefined> {
    if (!COMPILED.test(headerOf(program).toString('hex', 0, 4))) return undefined;
    const own = await this.signsIn(program);
    const loaded = await Promise.all(sharedLibrariesOf(linkage).map((file) => this.signsIn(file)));
    let unproven: Recognition | undefined;
    for (const framework of frameworks) {
      const { bytes, bytesOfMain } = framework.signs;
      if (![own, ...loaded].some((found) => found.has(bytes))) continue;
      const hasOwnMain = bytesOfMain !== undefined && own.has(bytesOfMain);
      const obeys = hasOwnMain || (target && (await this.mainObeys(framework, target, linkage)));
      if (obeys) return { framework, isProven: true };
      if (target && obeys === undefined) unproven ??= { framework, isProven: false };
    }
    return unproven;
  }

  /** `undefined` if no `main` is to be found. As for the linker, the target's own comes before a library's. */
  private async mainObeys(
    { signs }: Framework,
    target: Target,
    { libraries, linked }: Linkage,
  ): Promise<boolean | undefined> {
    const hasMain = (source: SourceSummary): boolean => mainsOf(source).length > 0;
    const own = await this.sourcesOf([target]);
    const ownMains = own.sources.filter(hasMain);
    const obeyWith = (others: readonly SourceSummary[]): boolean =>
      ownMains.length > 0
        ? ownMains.every((source) => handsOver(source, others, signs))
        : own.macros.some((macro) => signs.ownMain.test(macro));
    if (obeyWith(own.sources)) return true;

    const below = await this.sourcesOf(libraries);
    const all = [...own.sources, ...below.sources];
    if (ownMains.length > 0) return obeyWith(all);
    const mains = below.sources.filter(hasMain);
    const deaf = mains.filter((source) => !handsOver(source, all, signs));
    // Many a library has a `main` inside an `#if`, for a demonstration.
    if (deaf.flatMap(mainsOf).some(({ isConditional }) => !isConditional)) return false;
    if (deaf.length < mains.length || [...below.macros, ...linked].some((name) => signs.ownMain.test(name)))
      return true;
    return deaf.length > 0 ? false : undefined;
  }

  private async sourcesOf(
    targets: readonly Target[],
  ): Promise<{ sources: SourceSummary[]; macros: string[] }> {
    const details = targets.flatMap((target) => readTargetDetails(this.snapshot, target) ?? []);
    const files = details.flatMap(({ sources }) => sources).filter(({ file }) => SOURCE.test(file));
    const sources = await mapConcurrently(files, OPEN_FILES, ({ file }) =>
      this.summaries.get(file, async () => {
        this.signal.throwIfAborted();
        return summarize((await decodeFile(file).catch(() => undefined))?.text ?? '');
      }),
    );
    const defines = details.flatMap(({ compileGroups }) => compileGroups).flatMap((group) => group.defines);
    const macros = [
      ...defines.filter((one) => /^\w+_MAIN\b/.test(one)),
      ...sources.flatMap((one) => one.macros),
    ];
    return { sources, macros };
  }

  private signsIn(file: string): Promise<ReadonlySet<RegExp>> {
    return this.signs.get(file, async () => {
      const found = new Set<RegExp>();
      let text = '';
      const options = { encoding: 'latin1', highWaterMark: CHUNK_BYTES, signal: this.signal } as const;
      for await (const chunk of createReadStream(file, options)) {
        text = text.slice(-LONGEST_SIGN) + (chunk as string);
        for (const sign of allSigns) if (!found.has(sign) && sign.test(text)) found.add(sign);
      }
      return found;
    });
  }
}

/** They may hold the framework, or cases. */
export function sharedLibrariesOf({ libraries }: Linkage): string[] {
  return libraries.flatMap(({ type, artifact }) => (type === 'SHARED_LIBRARY' ? (artifact ?? []) : []));
}
