import { type Columns, GrowingColumns } from './columns.ts';
import { pivotOrder } from './pivot-order.ts';
import type { SparseVector } from './sparse-vector.ts';
import { Triangles } from './triangles.ts';

/** The table of the method's options gives the reason for each. */
export type LuOptions = Readonly<
  Record<
    'pivotThreshold' | 'singular' | 'negligible' | 'residue' | 'fewestUpdates' | 'mostUpdates' | 'passes',
    number
  >
>;

/**
 * A left-looking LU factorisation of a basis, with product-form updates. Each basic column takes the
 * position of the row that it was pivoted on, so solves work in place.
 */
export class SparseLu {
  /** The column at each position. */
  readonly head: Int32Array;
  private readonly triangles: Triangles;
  private readonly entryCount: number;
  private readonly updates = new GrowingColumns();
  private readonly updatePositions: number[] = [];
  private readonly updatePivots: number[] = [];

  /**
   * Dependent columns are left out. A row left without a pivot gets its logical column, which is
   * column `firstLogical + row` and holds a single −1.
   */
  constructor(
    matrix: Columns,
    rowCount: number,
    basic: readonly number[],
    firstLogical: number,
    private readonly options: LuOptions,
  ) {
    const { singular, negligible, residue } = options;
    this.head = new Int32Array(rowCount).fill(-1);
    const { head } = this;
    const [lower, upper] = [new GrowingColumns(), new GrowingColumns()];
    const pivots = new Float64Array(rowCount);
    const rowAt = new Int32Array(rowCount);
    const placeOf = new Int32Array(rowCount);
    let placed = 0;
    const place = (row: number, column: number, pivot: number): void => {
      lower.close();
      upper.close();
      head[row] = column;
      pivots[placed] = pivot;
      rowAt[placed] = row;
      placeOf[row] = placed++;
    };
    const { order, forcedRows, rowCounts } = pivotOrder(matrix, rowCount, basic);
    const work = new Float64Array(rowCount);
    const touchedBy = new Int32Array(rowCount).fill(-1);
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
      const k = placeOf[row];
      if (head[row] < 0 || lower.starts[k] === lower.starts[k + 1]) return;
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
          const value = work[rowAt[k]];
          for (let e = lower.starts[k]; e < lower.starts[k + 1]; e++) {
            add(turn, lower.rows[e], -value * lower.values[e]);
          }
        }
      }

      let pivotRow = forcedRows[turn];
      if (pivotRow < 0 || head[pivotRow] >= 0 || Math.abs(work[pivotRow]) < singular) {
        pivotRow = this.sparsestPivot(touched.subarray(0, touchedCount), work, rowCounts);
      }
      if (pivotRow < 0) continue;
      const pivot = work[pivotRow];
      for (let t = 0; t < touchedCount; t++) {
        const row = touched[t];
        if (row === pivotRow || Math.abs(work[row]) < negligible) continue;
        if (head[row] >= 0) upper.push(row, work[row]);
        else lower.push(row, work[row] / pivot);
      }
      place(pivotRow, column, pivot);
    }
    for (let row = 0; row < rowCount; row++) if (head[row] < 0) place(row, firstLogical + row, -1);
    this.entryCount = rowCount + lower.rows.length + upper.rows.length;
    this.triangles = new Triangles(
      lower.renumbered(placeOf),
      upper.renumbered(placeOf),
      pivots,
      rowAt,
      placeOf,
      residue,
    );
  }

  /** Whether the updates have cost about as much to carry as a new factorisation would. */
  get isWorn(): boolean {
    const { passes, fewestUpdates, mostUpdates } = this.options;
    const count = this.updatePivots.length;
    const isCostly = count * this.updates.rows.length > passes * this.entryCount;
    return count >= (isCostly ? fewestUpdates : mostUpdates);
  }

  /** Overwrites `vector` with B⁻¹·vector. */
  solve(vector: SparseVector): void {
    const { updatePositions, updatePivots } = this;
    const { starts, rows, values } = this.updates;
    this.triangles.solve(vector);
    for (let k = 0; k < updatePivots.length; k++) {
      const value = vector.values[updatePositions[k]] / updatePivots[k];
      if (value === 0) continue;
      vector.values[updatePositions[k]] = value;
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) vector.add(rows[e], -value * values[e]);
    }
  }

  /** Overwrites `vector` with B⁻ᵀ·vector. */
  solveTransposed(vector: SparseVector): void {
    const { updatePositions, updatePivots } = this;
    const { starts, rows, values } = this.updates;
    const dense = vector.values;
    for (let k = updatePivots.length - 1; k >= 0; k--) {
      const position = updatePositions[k];
      let value = dense[position];
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) value -= dense[rows[e]] * values[e];
      if (value !== 0) vector.list(position);
      dense[position] = value / updatePivots[k];
    }
    this.triangles.solveTransposed(vector);
  }

  /** Puts `column` at `position`. `solved` is that column after `solve`. */
  replace(position: number, column: number, { indices, values, count }: SparseVector): void {
    for (let k = 0; k < count; k++) {
      const row = indices[k];
      if (row !== position && Math.abs(values[row]) > this.options.negligible)
        this.updates.push(row, values[row]);
    }
    this.updates.close();
    this.updatePositions.push(position);
    this.updatePivots.push(values[position]);
    this.head[position] = column;
  }

  private sparsestPivot(rows: Int32Array, work: Float64Array, rowCounts: Int32Array): number {
    let largest = 0;
    for (const row of rows) if (this.head[row] < 0) largest = Math.max(largest, Math.abs(work[row]));
    if (largest < this.options.singular) return -1;
    let best = -1;
    for (const row of rows) {
      const size = Math.abs(work[row]);
      if (this.head[row] >= 0 || size < this.options.pivotThreshold * largest) continue;
      const saving = best < 0 ? 1 : rowCounts[best] - rowCounts[row];
      if (saving > 0 || (saving === 0 && size > Math.abs(work[best]))) best = row;
    }
    return best;
  }
}
