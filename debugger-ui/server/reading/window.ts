import type { Table } from '../../protocol/index.ts';
import { interned, matchesIn, type Names, ranksOf } from './names.ts';

const USUAL_LIMIT = 100;

export interface WindowQuery<Key extends string = string> {
  readonly search?: string;
  readonly sort?: Key | 'name';
  readonly order?: 'asc' | 'desc';
  readonly offset?: number;
  readonly limit?: number;
}

/** A table that makes a row only when it is asked for. */
export interface Source<Row, Key extends string> {
  readonly names: Names;
  /** What each sort goes by. NaN stands for no value. */
  readonly keys: { readonly [key in Exclude<Key, 'name'>]: (i: number) => number };
  readonly keep?: (i: number) => boolean;
  readonly row: (i: number) => Row;
}

export const NO_ROWS: Table<never> = { total: 0, offset: 0, rows: [] };

/** Hoare's selection: puts the k-th of `items` in place, with the lesser before it, between `low` and `high`. */
function select(items: Int32Array, keys: Float64Array, k: number, low: number, high: number): void {
  while (low < high) {
    const pivot = items[low + Math.floor(Math.random() * (high - low + 1))];
    const key = keys[pivot];
    let [i, j] = [low, high];
    while (i <= j) {
      while (keys[items[i]] < key || (keys[items[i]] === key && items[i] < pivot)) i++;
      while (keys[items[j]] > key || (keys[items[j]] === key && items[j] > pivot)) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (k <= j) high = j;
    else if (k >= i) low = i;
    else return;
  }
}

/** Sorts only the window, which takes time in proportion to the table. Ties keep the table's own order. */
function sortWindow(items: Int32Array, keys: Float64Array, from: number, to: number): void {
  if (from >= to) return;
  select(items, keys, to - 1, 0, items.length - 1);
  select(items, keys, from, 0, to - 1);
  items.subarray(from, to).sort((a, b) => keys[a] - keys[b] || a - b);
}

export function windowOn<Row, Key extends string>(
  source: Source<Row, NoInfer<Key>>,
  { search, sort, order, offset = 0, limit = USUAL_LIMIT }: WindowQuery<Key>,
): Table<Row> {
  const { names, keep } = source;
  const matches = search?.trim() ? matchesIn(interned(names), search.trim()) : undefined;
  const backward = sort === undefined && order === 'desc';
  const kept = new Int32Array(names.length);
  let total = 0;
  for (let i = 0; i < names.length; i++) if (matches?.[i] !== 0 && (!keep || keep(i))) kept[total++] = i;
  const items = backward ? kept.subarray(0, total).reverse() : kept.subarray(0, total);
  const end = Math.min(total, offset + limit);
  if (sort !== undefined) {
    const ranks = sort === 'name' ? ranksOf(interned(names)) : undefined;
    const keyOf = ranks ? (i: number) => ranks[i] : source.keys[sort as Exclude<Key, 'name'>];
    const sign = (order ?? (ranks ? 'asc' : 'desc')) === 'asc' ? 1 : -1;
    const keys = new Float64Array(names.length);
    for (let k = 0; k < total; k++) {
      const key = sign * keyOf(items[k]);
      keys[items[k]] = Number.isNaN(key) ? Infinity : Math.min(key, Number.MAX_VALUE);
    }
    sortWindow(items, keys, offset, end);
  }
  return { total, offset, rows: Array.from(items.subarray(offset, end), (i) => source.row(i)) };
}

/** Infinity less Infinity is no change. */
export function changeIn(value: number, previous: number): number {
  return Object.is(value, previous) ? 0 : value - previous;
}

export function relativeChangeIn(value: number, previous: number): number {
  const change = Math.abs(changeIn(value, previous));
  if (change === 0 || change === Infinity) return change;
  return change / Math.max(Math.abs(value), Math.abs(previous));
}
