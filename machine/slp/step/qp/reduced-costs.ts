import { IndexSet, SparseVector } from '../../../linalg/sparse-vector.ts';
import { largestMagnitude } from '../../../linalg/vectors.ts';
import { BASIC, NONBASIC, type WorkingSet } from './working-set.ts';

/** The reduced costs of a working set, kept up as its gradient and its basis change. */
export class ReducedCosts {
  values!: Float64Array;
  /** As of the last `refresh`. */
  prices!: Float64Array;
  private noise = 0;
  /** Every nonbasic column that is worth freeing, and some that no longer are. */
  private readonly candidates: IndexSet;
  private readonly basicChange: SparseVector;
  private readonly change: SparseVector;

  constructor(
    private readonly set: WorkingSet,
    private readonly gradient: Float64Array,
    private readonly tolerance: number,
  ) {
    this.candidates = new IndexSet(gradient.length);
    this.change = new SparseVector(gradient.length);
    this.basicChange = new SparseVector(set.polytope.rowCount);
  }

  /** Works them out again, without the rounding error of the updates. */
  refresh(): void {
    const { prices, reduced } = this.set.price(this.gradient);
    this.prices = prices;
    this.values = reduced;
    this.noise = this.set.options.qp.cancellation * largestMagnitude(prices);
    for (let j = 0; j < reduced.length; j++) this.consider(j);
  }

  consider(column: number): void {
    if (this.attraction(column) > 0) this.candidates.list(column);
  }

  /** Adds `multiple` times `changes` to the gradient of `columns`. */
  shift(columns: Int32Array, multiple: number, changes: Float64Array): void {
    const { set, gradient, values, basicChange } = this;
    basicChange.clear();
    for (let k = 0; k < columns.length; k++) {
      if (changes[k] === 0) continue;
      const column = columns[k];
      const change = multiple * changes[k];
      gradient[column] += change;
      if (set.roles[column] === BASIC) basicChange.add(set.positionOf[column], change);
      else {
        values[column] += change;
        this.consider(column);
      }
    }
    if (basicChange.count === 0) return;
    set.influence(basicChange, this.change);
    this.subtract(1, this.change);
  }

  /** For each column, how far the basic one at `position` falls as it rises. Valid until the next `shift`. */
  pivotRow(position: number): Float64Array {
    this.set.pivotRow(position, this.change);
    return this.change.values;
  }

  /** Follows an exchange on the last `pivotRow`. */
  exchanged(entering: number): void {
    this.subtract(this.values[entering] / this.change.values[entering], this.change);
    this.values[entering] = 0;
  }

  /** Up to `count` nonbasic columns that it pays to move at a slope above `least`, the steepest first. */
  steepest(count: number, least: number): number[] {
    const { candidates, values } = this;
    const chosen: number[] = [];
    for (let k = candidates.count - 1; k >= 0; k--) {
      const column = candidates.indices[k];
      const size = Math.abs(values[column]);
      if (size <= least && size > this.tolerance) continue;
      if (this.attraction(column) === 0) candidates.drop(k);
      else if (count > 1) chosen.push(column);
      else {
        chosen[0] = column;
        least = size;
      }
    }
    return chosen.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a])).slice(0, count);
  }

  private subtract(multiple: number, { indices, values: changes, count }: SparseVector): void {
    const { values } = this;
    const { roles } = this.set;
    for (let k = 0; k < count; k++) {
      const column = indices[k];
      if (roles[column] === BASIC) continue;
      values[column] -= multiple * changes[column];
      this.consider(column);
    }
  }

  private attraction(column: number): number {
    const { roles, values, polytope } = this.set;
    if (roles[column] !== NONBASIC) return 0;
    const { boundTolerance, cancellation } = this.set.options.qp;
    const reduced = this.values[column];
    const room =
      reduced < 0 ? polytope.upper[column] - values[column] : values[column] - polytope.lower[column];
    const size = Math.abs(reduced);
    if (!(room > boundTolerance && size > this.tolerance + cancellation * Math.abs(this.gradient[column])))
      return 0;
    const { starts } = polytope.matrix;
    return size <= this.noise && starts[column + 1] > starts[column] ? 0 : size;
  }
}
