import type { SymbolicLdl } from './symbolic-ldl.ts';

/** The numbers of a symmetric matrix: its diagonal, and one for each entry of its pattern. */
export interface SymmetricValues {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
}

/**
 * LDLᵀ with a diagonal D, in an order that is fixed beforehand. A quasi-definite matrix has one in every
 * order (Vanderbei, 1995), so the caller regularises its matrix, and refinement takes that out again.
 */
export class SparseLdl {
  readonly symbolic: SymbolicLdl;
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;
  private readonly work: Float64Array;
  /** In each finished column, the entry in the next row that it will update. */
  private readonly cursors: Int32Array;

  constructor(symbolic: SymbolicLdl) {
    const { size } = symbolic.pattern;
    this.symbolic = symbolic;
    this.lower = new Float64Array(symbolic.columns.items.length);
    this.pivots = new Float64Array(size);
    this.work = new Float64Array(size);
    this.cursors = new Int32Array(size);
  }

  /** The number of negative eigenvalues, or undefined if a pivot is zero or not finite. */
  factorise({ diagonal, offDiagonal }: SymmetricValues): number | undefined {
    const { lower, pivots, work, cursors } = this;
    const { order, entries, entryRows } = this.symbolic;
    const { starts, items } = this.symbolic.columns;
    let negatives = 0;
    work.fill(0);
    for (let j = 0; j < order.length; j++) {
      work[j] = diagonal[order[j]];
      for (let k = entries.starts[j]; k < entries.starts[j + 1]; k++)
        work[entryRows[entries.items[k]]] += offDiagonal[entries.items[k]];
      this.subtractEarlierColumns(j);
      const pivot = work[j];
      if (pivot === 0 || !Number.isFinite(pivot)) return undefined;
      if (pivot < 0) negatives++;
      pivots[j] = pivot;
      cursors[j] = starts[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
        lower[p] = work[items[p]] / pivot;
        work[items[p]] = 0;
      }
    }
    return negatives;
  }

  /** Columns of one supernode share their rows, so four at a time need one pass over `work`. */
  private subtractEarlierColumns(j: number): void {
    const { lower, pivots, work, cursors } = this;
    const { rows, supernodeEnds } = this.symbolic;
    const { starts, items } = this.symbolic.columns;
    for (let r = rows.starts[j], last = rows.starts[j + 1]; r < last; r++) {
      const k = rows.items[r];
      const end = starts[k + 1];
      let p = cursors[k]++;
      const a = lower[p] * pivots[k];
      if (k + 3 >= j || k + 3 > supernodeEnds[k]) {
        for (; p < end; p++) work[items[p]] -= a * lower[p];
        continue;
      }
      let q = cursors[k + 1]++;
      let s = cursors[k + 2]++;
      let t = cursors[k + 3]++;
      const b = lower[q] * pivots[k + 1];
      const c = lower[s] * pivots[k + 2];
      const d = lower[t] * pivots[k + 3];
      for (; p < end; p++, q++, s++, t++)
        work[items[p]] -= a * lower[p] + b * lower[q] + (c * lower[s] + d * lower[t]);
      r += 3;
    }
  }

  solve(right: Float64Array): Float64Array {
    const { lower, pivots, work } = this;
    const { order } = this.symbolic;
    const { starts, items } = this.symbolic.columns;
    const solution = new Float64Array(order.length);
    for (let j = 0; j < order.length; j++) work[j] = right[order[j]];
    for (let j = 0; j < order.length; j++) {
      const value = work[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) work[items[p]] -= lower[p] * value;
    }
    for (let j = order.length - 1; j >= 0; j--) {
      let value = work[j] / pivots[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) value -= lower[p] * work[items[p]];
      solution[order[j]] = work[j] = value;
    }
    return solution;
  }
}
