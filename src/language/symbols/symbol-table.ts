import type { Block } from '../../core/syntax/tree';
import type { SourceGraph } from '../sources/graph';
import type { Source } from '../sources/source';
import type { Mention } from './mentions';
import type { SymbolKind } from './roles';
import { type Occurrence, ownersOf, sameVariable } from './scopes';
import { Wrappers } from './wrappers';

/** A function, macro, variable or target, with every place that means it. */
export interface NamedSymbol {
  /** The place that was asked about. */
  readonly origin: Occurrence;
  readonly occurrences: readonly Occurrence[];
  readonly definitions: readonly Occurrence[];
}

/** Resolves names among files that belong together. */
export class SymbolTable {
  private readonly wrappers: Wrappers;

  constructor(private readonly sources: readonly Source[]) {
    this.wrappers = new Wrappers(sources);
  }

  symbolAt(source: Source, offset: number, graph: SourceGraph): NamedSymbol | undefined {
    const mention = [...source.mentions.values()]
      .flat()
      .find(({ start, end }) => start <= offset && offset <= end);
    const kind = mention && this.wrappers.roleOf(mention)?.kind;
    const all = kind ? this.named(kind, mention.name) : [];
    const origin = all.find((other) => other.source === source && other.start === mention?.start);
    if (!origin) return undefined;
    const occurrences = kind === 'variable' ? sameVariable(origin, all, graph) : all;
    return { origin, occurrences, definitions: definitionsAmong(occurrences) };
  }

  /** Whatever their scope. */
  named(kind: SymbolKind, name: string): Occurrence[] {
    return this.sources
      .flatMap((source) => this.resolve(source, source.mentions.get(name.toLowerCase()) ?? []))
      .filter((other) => other.role.kind === kind && (kind === 'command' || other.name === name));
  }

  /** Where a file first defines each name. Local variables are left out, but for those visible at `offset`. */
  definitionsIn(source: Source, offset?: number): Occurrence[] {
    const first = new Map<string, Occurrence>();
    for (const mentions of source.mentions.values()) {
      const occurrences = this.resolve(source, mentions);
      const writes = occurrences.filter(({ role }) => role.access !== 'use');
      for (const name of new Set(writes.map((write) => write.name))) {
        const owners = ownersOf(
          occurrences.filter((other) => other.name === name && other.role.kind === 'variable'),
        );
        for (const write of writes) {
          const key = `${write.role.kind} ${name}`;
          if (write.name === name && !first.has(key) && isSeenAt(offset, owners.get(write)))
            first.set(key, write);
        }
      }
    }
    return [...first.values()].sort((a, b) => a.start - b.start);
  }

  /** The same for all files, as seen from a place in one of them. */
  visibleFrom(origin: Source, offset: number): Occurrence[] {
    return this.sources.flatMap((source) =>
      this.definitionsIn(source, source === origin ? offset : undefined),
    );
  }

  private resolve(source: Source, mentions: readonly Mention[]): Occurrence[] {
    return mentions.flatMap((mention) => {
      const role = this.wrappers.roleOf(mention);
      return role ? [{ ...mention, source, role }] : [];
    });
  }
}

/** A list that is only ever appended to is defined by that. */
function definitionsAmong(occurrences: readonly Occurrence[]): Occurrence[] {
  const writes = occurrences.filter(({ role }) => role.access !== 'use');
  const definitions = writes.filter(({ role }) => role.access !== 'update');
  return definitions.length > 0 ? definitions : writes;
}

function isSeenAt(offset: number | undefined, owner: Block | undefined): boolean {
  if (!owner) return true;
  return offset !== undefined && owner.opener.start <= offset && offset <= (owner.closer?.end ?? Infinity);
}
