import type { SparseVector } from './sparse-vector.ts';

/** A sparse matrix: column j has the entries from `starts[j]` up to `starts[j + 1]`. */
export interface Columns {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

export function transposed({ starts, rows, values }: Columns, rowCount: number): Columns {
  const entryCount = starts[starts.length - 1];
  const ends = new Int32Array(rowCount + 2);
  for (let e = 0; e < entryCount; e++) ends[rows[e] + 2]++;
  for (let i = 2; i < ends.length; i++) ends[i] += ends[i - 1];
  const columns = new Int32Array(entryCount);
  const entries = new Float64Array(entryCount);
  for (let j = 0, e = 0; e < entryCount; j++) {
    for (const end = starts[j + 1]; e < end; e++) {
      const place = ends[rows[e] + 1]++;
      columns[place] = j;
      entries[place] = values[e];
    }
  }
  return { starts: ends.subarray(0, rowCount + 1), rows: columns, values: entries };
}

export function addColumn(target: SparseVector, multiple: number, matrix: Columns, column: number): void {
  if (multiple === 0) return;
  const { starts, rows, values } = matrix;
  for (let e = starts[column], end = starts[column + 1]; e < end; e++)
    target.add(rows[e], multiple * values[e]);
}

/** A sparse matrix that is built a column at a time. */
export class GrowingColumns {
  readonly starts: number[] = [0];
  readonly rows: number[] = [];
  readonly values: number[] = [];

  push(row: number, value: number): void {
    this.rows.push(row);
    this.values.push(value);
  }

  close(): void {
    this.starts.push(this.rows.length);
  }

  /** The finished matrix, with row i renamed `places[i]`. */
  renumbered(places: Int32Array): Columns {
    const rows = new Int32Array(this.rows.length);
    for (let e = 0; e < rows.length; e++) rows[e] = places[this.rows[e]];
    return { starts: new Int32Array(this.starts), rows, values: new Float64Array(this.values) };
  }
}
