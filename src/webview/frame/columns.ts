import { describeCount, describeTime } from '../../core/profile/labels';
import type { Column } from './table';

export function countColumn<Row>(title: string, value: (row: Row) => number, hint?: string): Column<Row> {
  return { title, hint, value, text: (row) => describeCount(value(row)) };
}

export function timeColumn<Row>(title: string, value: (row: Row) => number, hint?: string): Column<Row> {
  return { title, hint, value, text: (row) => describeTime(value(row)), look: 'measure' };
}
