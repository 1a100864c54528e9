import { type Columns, GrowingColumns } from './columns.ts';
import { pivotOrder } from './pivot-order.ts';

/** A pivot may be this fraction of its column's largest entry, if that keeps the factors sparse. */
const PIVOT_THRESHOLD = 0.1;
const SINGULAR = 1e-11;
const NEGLIGIBLE = 1e-15;

/**
 * A left-looking LU factorisation of a basis, with product-form updates. Each basic column takes the
 * position of the row that it was pivoted on, so solves work in place.
 */
export class SparseLu {
  /** The column at each position. */
  readonly head: Int32Array;
  private readonly lower = new GrowingColumns();
  private readonly upper = new GrowingColumns();
  private readonly updates = new GrowingColumns();

  /**
   * Dependent columns are left out. A row left without a pivot gets its logical column, which is
   * column `firstLogical + row` and holds a single −1.
   */
  constructor(matrix: Columns, rowCount: number, basic: readonly number[], firstLogical: number) {
    this.head = new Int32Array(rowCount).fill(-1);
    const { head, lower, upper } = this;
    const { order, forcedRows, rowCounts } = pivotOrder(matrix, rowCount, basic);
    const work = new Float64Array(rowCount);
    const touchedBy = new Int32Array(rowCount).fill(-1);
    const eliminationOf = new Int32Array(rowCount).fill(-1);
    // One bit for each column of L that has yet to be applied, which must be done in order.
    const pending = new Int32Array((rowCount >> 5) + 1);
    const touched = new Int32Array(rowCount);
    let touchedCount = 0;
    let firstWord = 0;
    let lastWord = 0;
    const add = (turn: number, row: number, value: number): void => {
      if (touchedBy[row] === turn) {
        work[row] += value;
        return;
      }
      touchedBy[row] = turn;
      touched[touchedCount++] = row;
      work[row] = value;
      const k = eliminationOf[row];
      if (k < 0) return;
      pending[k >> 5] |= 1 << (k & 31);
      firstWord = Math.min(firstWord, k >> 5);
      lastWord = Math.max(lastWord, k >> 5);
    };

    for (let turn = 0; turn < order.length; turn++) {
      const column = order[turn];
      touchedCount = 0;
      firstWord = pending.length;
      lastWord = -1;
      for (let e = matrix.starts[column]; e < matrix.starts[column + 1]; e++) {
        if (matrix.values[e] !== 0) add(turn, matrix.rows[e], matrix.values[e]);
      }
      for (let word = firstWord; word <= lastWord; word++) {
        while (pending[word] !== 0) {
          const bit = pending[word] & -pending[word];
          pending[word] ^= bit;
          const k = 32 * word + 31 - Math.clz32(bit);
          const value = work[lower.pivotRows[k]];
          for (let e = lower.starts[k]; e < lower.starts[k + 1]; e++) {
            add(turn, lower.rows[e], -value * lower.values[e]);
          }
        }
      }

      let pivotRow = forcedRows[turn];
      if (pivotRow < 0 || head[pivotRow] >= 0 || Math.abs(work[pivotRow]) < SINGULAR) {
        pivotRow = this.sparsestPivot(touched.subarray(0, touchedCount), work, rowCounts);
      }
      if (pivotRow < 0) continue;
      const pivot = work[pivotRow];
      for (let t = 0; t < touchedCount; t++) {
        const row = touched[t];
        if (row === pivotRow || Math.abs(work[row]) < NEGLIGIBLE) continue;
        if (head[row] >= 0) upper.push(row, work[row]);
        else lower.push(row, work[row] / pivot);
      }
      head[pivotRow] = column;
      upper.close(pivotRow, pivot);
      if (lower.isOpen) {
        eliminationOf[pivotRow] = lower.count;
        lower.close(pivotRow, 1);
      }
    }
    for (let row = 0; row < rowCount; row++) {
      if (head[row] >= 0) continue;
      head[row] = firstLogical + row;
      upper.close(row, -1);
    }
  }

  get updateCount(): number {
    return this.updates.count;
  }

  /** Overwrites `vector` with B⁻¹·vector. */
  solve(vector: Float64Array): void {
    this.lower.eliminate(vector, 1);
    this.upper.eliminate(vector, -1);
    this.updates.eliminate(vector, 1);
  }

  /** Overwrites `vector` with B⁻ᵀ·vector. */
  solveTransposed(vector: Float64Array): void {
    this.updates.eliminateTransposed(vector, -1);
    this.upper.eliminateTransposed(vector, 1);
    this.lower.eliminateTransposed(vector, -1);
  }

  /** Puts `column` at `position`. `solved` is that column after `solve`. */
  replace(position: number, column: number, solved: Float64Array): void {
    for (let row = 0; row < solved.length; row++) {
      if (row !== position && Math.abs(solved[row]) > NEGLIGIBLE) this.updates.push(row, solved[row]);
    }
    this.updates.close(position, solved[position]);
    this.head[position] = column;
  }

  private sparsestPivot(rows: Int32Array, work: Float64Array, rowCounts: Int32Array): number {
    let largest = 0;
    for (const row of rows) if (this.head[row] < 0) largest = Math.max(largest, Math.abs(work[row]));
    if (largest < SINGULAR) return -1;
    let best = -1;
    for (const row of rows) {
      const size = Math.abs(work[row]);
      if (this.head[row] >= 0 || size < PIVOT_THRESHOLD * largest) continue;
      const saving = best < 0 ? 1 : rowCounts[best] - rowCounts[row];
      if (saving > 0 || (saving === 0 && size > Math.abs(work[best]))) best = row;
    }
    return best;
  }
}
