/** A sparse matrix: column j has the entries from `starts[j]` up to `starts[j + 1]`. */
export interface Columns {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** A product of elementary matrices, each the identity but for one column, built a column at a time. */
export class GrowingColumns {
  readonly starts: number[] = [0];
  readonly rows: number[] = [];
  readonly values: number[] = [];
  readonly pivotRows: number[] = [];
  private readonly pivots: number[] = [];

  get count(): number {
    return this.pivotRows.length;
  }

  /** Whether entries have been pushed since the last column was closed. */
  get isOpen(): boolean {
    return this.rows.length > this.starts[this.count];
  }

  push(row: number, value: number): void {
    this.rows.push(row);
    this.values.push(value);
  }

  close(pivotRow: number, pivot: number): void {
    this.pivotRows.push(pivotRow);
    this.pivots.push(pivot);
    this.starts.push(this.rows.length);
  }

  /** Applies the inverse of each factor, first to last or last to first. */
  eliminate(vector: Float64Array, order: 1 | -1): void {
    const { starts, rows, values, pivotRows, pivots, count } = this;
    for (let k = order > 0 ? 0 : count - 1; k >= 0 && k < count; k += order) {
      const row = pivotRows[k];
      if (vector[row] === 0) continue;
      const value = vector[row] / pivots[k];
      vector[row] = value;
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) vector[rows[e]] -= value * values[e];
    }
  }

  eliminateTransposed(vector: Float64Array, order: 1 | -1): void {
    const { starts, rows, values, pivotRows, pivots, count } = this;
    for (let k = order > 0 ? 0 : count - 1; k >= 0 && k < count; k += order) {
      const row = pivotRows[k];
      let value = vector[row];
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) value -= vector[rows[e]] * values[e];
      vector[row] = value === 0 ? 0 : value / pivots[k];
    }
  }
}
