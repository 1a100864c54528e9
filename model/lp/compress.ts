import type { Lp } from './lp.ts';

export interface Triplets {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

function countingSort(order: Int32Array, keys: ArrayLike<number>, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let k = 0; k < order.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[keys[order[k]]]++] = order[k];
  return sorted;
}

/** Turns entries in any order into an LP's matrix. Repeated entries add up, and zeros are dropped. */
export function compressColumns(
  rowCount: number,
  columnCount: number,
  { rows, columns, values }: Triplets,
): Pick<Lp, 'starts' | 'entryRows' | 'entryValues'> {
  const given = new Int32Array(values.length);
  for (let k = 0; k < given.length; k++) given[k] = k;
  const order = countingSort(countingSort(given, rows, rowCount), columns, columnCount);
  const starts = new Int32Array(columnCount + 1);
  const entryRows = new Int32Array(order.length);
  const entryValues = new Float64Array(order.length);
  let count = 0;
  for (let k = 0; k < order.length; ) {
    const row = rows[order[k]];
    const column = columns[order[k]];
    let sum = 0;
    while (k < order.length && rows[order[k]] === row && columns[order[k]] === column)
      sum += values[order[k++]];
    if (sum === 0) continue;
    entryRows[count] = row;
    entryValues[count++] = sum;
    starts[column + 1]++;
  }
  for (let j = 0; j < columnCount; j++) starts[j + 1] += starts[j];
  return { starts, entryRows: entryRows.slice(0, count), entryValues: entryValues.slice(0, count) };
}
