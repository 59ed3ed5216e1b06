// The page shares this file, so it uses nothing of Node. The command line prints these types, so their keys must stay.
import type { Location } from '../system/location';

/** Where a call is written. It is all missing where CMake does not tell. */
export interface Place extends Partial<Location> {
  /** For a call inside a function, a macro or a package: the call that led there. */
  readonly calledFrom?: Location;
}

export interface GraphTarget extends Place {
  readonly name: string;
  /** As CMake says it: `EXECUTABLE`, `INTERFACE_LIBRARY`, `UTILITY` and so on. */
  readonly type: string;
  readonly isImported: boolean;
  /** Its `FOLDER` property, or else its directory below the project's. Empty at the top, and if it is imported. */
  readonly folder: string;
}

/** With `objects`, the object files are among the sources. `order` only has the other target built first. */
export type LinkKind = 'public' | 'private' | 'interface' | 'objects' | 'order';

/** `from` needs `to` directly. */
export interface Link extends Place {
  readonly from: string;
  readonly to: string;
  readonly kind: LinkKind;
  /** It hangs on a generator expression that only CMake can work out. */
  readonly isUncertain?: boolean;
}

export interface TargetGraph {
  readonly targets: readonly GraphTarget[];
  /** At most one from one target to another. */
  readonly links: readonly Link[];
}

export type Direction = 'needs' | 'users';

export function locationOf({ file, line }: Place): Location | undefined {
  return file === undefined || line === undefined ? undefined : { file, line };
}

export function describeType({ type, isImported }: GraphTarget): string {
  const words = type.toLowerCase().replace('unknown_', '').replace('_', ' ');
  return isImported ? `imported ${words}` : words;
}

export function describeKind({ kind, isUncertain }: Pick<Link, 'kind' | 'isUncertain'>): string {
  return isUncertain ? `${kind}, uncertain` : kind;
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The targets of those names, and the links among them. */
export function restricted({ targets, links }: TargetGraph, names: ReadonlySet<string>): TargetGraph {
  return {
    targets: targets.filter(({ name }) => names.has(name)),
    links: links.filter(({ from, to }) => names.has(from) && names.has(to)),
  };
}

/** Follows links in either direction. */
export class Links {
  private readonly byTarget: Record<Direction, ReadonlyMap<string, readonly Link[]>>;

  constructor(links: readonly Link[]) {
    this.byTarget = { needs: groupBy(links, ({ from }) => from), users: groupBy(links, ({ to }) => to) };
  }

  of(name: string, direction: Direction): readonly Link[] {
    return this.byTarget[direction].get(name) ?? [];
  }

  /** The target and all that it reaches, the nearest first, each with the link that led to it. */
  reach(name: string, direction: Direction): Map<string, Link | undefined> {
    const reached = new Map<string, Link | undefined>([[name, undefined]]);
    for (const current of reached.keys()) {
      for (const link of this.of(current, direction)) {
        const next = direction === 'needs' ? link.to : link.from;
        if (!reached.has(next)) reached.set(next, link);
      }
    }
    return reached;
  }

  around(name: string, directions: readonly Direction[] = ['needs', 'users']): Set<string> {
    return new Set(directions.flatMap((direction) => [...this.reach(name, direction).keys()]));
  }

  /** A shortest path, from whichever of the two needs the other. Empty if neither does. */
  path(one: string, other: string): Link[] {
    const forward = this.shortestPath(one, other);
    return forward.length > 0 ? forward : this.shortestPath(other, one);
  }

  private shortestPath(from: string, to: string): Link[] {
    const reached = this.reach(from, 'needs');
    const path = [];
    for (let link = reached.get(to); link; link = reached.get(link.from)) path.push(link);
    return path.reverse();
  }
}

/** What the extension sends to the page. */
export interface ToPage {
  readonly graph: TargetGraph;
  /** The target to open around. */
  readonly target?: string;
}
