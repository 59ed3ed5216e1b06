import type { Location } from '../../core/system/location';

/** Each is one of the theme's chart colours. */
export type Tone = 'blue' | 'green' | 'purple' | 'yellow' | 'red' | 'foreground';

export interface Bar<Item = unknown> {
  readonly item: Item;
  readonly row: number;
  readonly start: number;
  readonly seconds: number;
  readonly label: string;
  readonly tone: Tone;
  readonly location?: Location;
  /** It gets an outline, so that it does not stand out by its colour alone. */
  readonly isMarked?: boolean;
  /** From 0 to 1. Such a bar is a piece of an area chart, and fills that much of its row. */
  readonly level?: number;
}

/** The bars of a chart by row, and the ways from one to another. Those of a row do not overlap. */
export class BarRows<Item> {
  readonly rows: Bar<Item>[][];

  constructor(bars: readonly Bar<Item>[]) {
    const length = bars.reduce((most, { row }) => Math.max(most, row + 1), 0);
    this.rows = Array.from({ length }, () => []);
    for (const bar of bars) this.rows[bar.row]?.push(bar);
    for (const row of this.rows) row.sort((a, b) => a.start - b.start);
  }

  get first(): Bar<Item> | undefined {
    return this.rows.find((row) => row.length > 0)?.[0];
  }

  /** The bar that covers most of a stretch of time, or else the nearest that is at most `reach` away. */
  near(row: number, start: number, end: number, reach = Infinity): Bar<Item> | undefined {
    let best: Bar<Item> | undefined;
    let most = -reach;
    for (const bar of this.rows[row] ?? []) {
      const overlap = Math.min(end, bar.start + bar.seconds) - Math.max(start, bar.start);
      if (overlap > most) [best, most] = [bar, overlap];
    }
    return best;
  }

  /** Where a key leads. `undefined` for a key that does not move. */
  after(key: string, from: Bar<Item>): Bar<Item> | undefined {
    const row = this.rows[from.row] ?? [];
    switch (key) {
      case 'ArrowLeft':
        return row[row.indexOf(from) - 1] ?? from;
      case 'ArrowRight':
        return row[row.indexOf(from) + 1] ?? from;
      case 'Home':
        return row[0];
      case 'End':
        return row.at(-1);
      case 'ArrowUp':
        return this.beside(from, -1);
      case 'ArrowDown':
        return this.beside(from, 1);
      default:
        return undefined;
    }
  }

  private beside(from: Bar<Item>, direction: number): Bar<Item> {
    let row = from.row + direction;
    while (this.rows[row]?.length === 0) row += direction;
    return this.near(row, from.start, from.start + from.seconds) ?? from;
  }
}
