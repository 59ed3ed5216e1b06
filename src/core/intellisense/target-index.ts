import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { readTargetDetails } from '../driver/file-api/target-details';
import type { Snapshot, Target } from '../driver/snapshot';
import { compiledSourcesOf, stemOf } from './compile-groups';

/** How long indexing may keep other work waiting. */
const TURN_MS = 8;

/** Where a target's files are. Its flags stay on disk until a file needs them. */
interface Footprint {
  readonly files: readonly string[];
  /** Those of its sources, and its include directories. */
  readonly directories: readonly string[];
}

/** The targets of one snapshot that compile C or a relative, by the keys of paths. */
export interface TargetIndex {
  readonly targets: readonly Target[];
  readonly byFile: ReadonlyMap<string, readonly Target[]>;
  /** By a file's name without folder and extension. */
  readonly byStem: ReadonlyMap<string, readonly Target[]>;
  /** Also by the folder that defines the target. */
  readonly byDirectory: ReadonlyMap<string, readonly Target[]>;
  /** All directories of sources and includes, as CMake spells them. */
  readonly directories: ReadonlySet<string>;
}

/** Indexes a snapshot when first asked. A target that the last snapshot had too is not read again. */
export class TargetIndexer {
  private readonly footprints = new WeakMap<Target, Footprint>();
  private readonly indexes = new WeakMap<Snapshot, Promise<TargetIndex>>();

  constructor(private readonly platform: NodeJS.Platform) {}

  /** Equal for the spellings of one path. VS Code and CMake disagree even on the case of a drive letter. */
  readonly keyOf = (file: string): string => (this.platform === 'win32' ? file.toLowerCase() : file);

  indexOf(snapshot: Snapshot): Promise<TargetIndex> {
    const index = this.indexes.get(snapshot) ?? this.build(snapshot);
    this.indexes.set(snapshot, index);
    return index;
  }

  private async build(snapshot: Snapshot): Promise<TargetIndex> {
    const targets = [];
    const byFile = new Map<string, Target[]>();
    const byStem = new Map<string, Target[]>();
    const byDirectory = new Map<string, Target[]>();
    const directories = new Set<string>();
    let turnStart = performance.now();
    for (const target of snapshot.targets) {
      if (performance.now() - turnStart > TURN_MS) {
        await nextTurn();
        turnStart = performance.now();
      }
      const footprint = this.footprints.get(target) ?? this.readFootprint(snapshot, target);
      if (!footprint?.files.length) continue;
      targets.push(target);
      for (const file of footprint.files.map(this.keyOf)) {
        add(byFile, file, target);
        add(byStem, stemOf(file), target);
      }
      add(byDirectory, this.keyOf(target.sourceDirectory), target);
      for (const directory of footprint.directories) {
        add(byDirectory, this.keyOf(directory), target);
        directories.add(directory);
      }
    }
    return { targets, byFile, byStem, byDirectory, directories };
  }

  private readFootprint(snapshot: Snapshot, target: Target): Footprint | undefined {
    const details = readTargetDetails(snapshot, target);
    if (!details) return undefined;
    // A target that compiles nothing has no flags to lend to the headers that it lists.
    const files = compiledSourcesOf(details).length > 0 ? details.sources.map(({ file }) => file) : [];
    const directories = new Set([
      ...files.map((file) => path.dirname(file)),
      ...details.compileGroups.flatMap(({ includes }) => includes),
    ]);
    const footprint = { files, directories: [...directories] };
    this.footprints.set(target, footprint);
    return footprint;
  }
}

function add(index: Map<string, Target[]>, key: string, target: Target): void {
  const targets = index.get(key);
  if (!targets) index.set(key, [target]);
  else if (targets.at(-1) !== target) targets.push(target);
}
