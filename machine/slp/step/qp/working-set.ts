import { addColumn, type Columns, transposed } from '../../../linalg/columns.ts';
import { SparseLu } from '../../../linalg/sparse-lu.ts';
import { SparseVector } from '../../../linalg/sparse-vector.ts';
import type { Options } from '../../options.ts';

/** A nonbasic column stays where it is, a superbasic one moves as it likes, and the basic ones follow. */
export const NONBASIC = 0;
export const BASIC = 1;
export const SUPERBASIC = 2;

export type QpOptions = Pick<Options, 'qp' | 'dualSimplex' | 'factorisation'>;

/** `matrix·values = 0` within bounds. The last `rowCount` columns are the rows' logicals, each a single −1. */
export interface Polytope {
  readonly matrix: Columns;
  readonly rowCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A point of a polytope, and the split of its columns into nonbasic, basic and superbasic. */
export class WorkingSet {
  readonly roles: Uint8Array;
  readonly superbasic: number[] = [];
  /** The position of each basic column. */
  readonly positionOf: Int32Array;
  /** The columns that the last exchange moved, among others. */
  readonly disturbed: number[] = [];
  private lu: SparseLu;
  private readonly byRow: Columns;
  private readonly scratch: SparseVector;

  constructor(
    readonly polytope: Polytope,
    readonly values: Float64Array,
    basic: readonly number[],
    readonly options: QpOptions,
  ) {
    this.roles = new Uint8Array(values.length);
    this.positionOf = new Int32Array(values.length);
    this.byRow = transposed(polytope.matrix, polytope.rowCount);
    this.scratch = new SparseVector(polytope.rowCount);
    this.lu = this.factorise(basic);
  }

  /** The basic column at each position. */
  get head(): Int32Array {
    return this.lu.head;
  }

  /** Sets the basic columns so that every row balances. */
  balance(): void {
    const { values, roles, scratch, head } = this;
    const { matrix } = this.polytope;
    scratch.clear();
    for (let j = 0; j < values.length; j++) if (roles[j] !== BASIC) addColumn(scratch, -values[j], matrix, j);
    this.lu.solve(scratch);
    for (let i = 0; i < head.length; i++) values[head[i]] = scratch.values[i];
  }

  /** How the basic columns move, by position, when the superbasic ones move by `superbasicMoves`. */
  follow(superbasicMoves: readonly number[], basicMoves: SparseVector): void {
    const { matrix } = this.polytope;
    basicMoves.clear();
    for (let k = 0; k < superbasicMoves.length; k++)
      addColumn(basicMoves, -superbasicMoves[k], matrix, this.superbasic[k]);
    this.lu.solve(basicMoves);
  }

  /** The row prices that leave every basic column with no reduced cost, and the other columns' reduced costs. */
  price(gradient: Float64Array): { prices: Float64Array; reduced: Float64Array } {
    const { head, scratch, roles } = this;
    const { starts, rows, values } = this.polytope.matrix;
    scratch.clear();
    for (let i = 0; i < head.length; i++) if (gradient[head[i]] !== 0) scratch.add(i, gradient[head[i]]);
    this.lu.solveTransposed(scratch);
    const prices = scratch.values.slice();
    const reduced = new Float64Array(gradient.length);
    for (let j = 0; j < reduced.length; j++) {
      if (roles[j] === BASIC) continue;
      let sum = 0;
      for (let e = starts[j], end = starts[j + 1]; e < end; e++) sum += values[e] * prices[rows[e]];
      reduced[j] = gradient[j] - sum;
    }
    return { prices, reduced };
  }

  /** For each column, how far the sum of `weights` times the basic columns falls as it rises. Spoils `weights`. */
  influence(weights: SparseVector, byColumn: SparseVector): void {
    this.lu.solveTransposed(weights);
    byColumn.clear();
    const { indices, values, count } = weights;
    for (let k = 0; k < count; k++) addColumn(byColumn, values[indices[k]], this.byRow, indices[k]);
  }

  /** For each column, how far the basic one at `position` falls as it rises. */
  pivotRow(position: number, byColumn: SparseVector): void {
    this.scratch.clear();
    this.scratch.add(position, 1);
    this.influence(this.scratch, byColumn);
  }

  release(column: number): void {
    this.roles[column] = SUPERBASIC;
    this.superbasic.push(column);
  }

  /** Holds the k-th superbasic column. The last one takes its place in the list. */
  hold(k: number): void {
    const { superbasic } = this;
    if (this.roles[superbasic[k]] === SUPERBASIC) this.roles[superbasic[k]] = NONBASIC;
    superbasic[k] = superbasic[superbasic.length - 1];
    superbasic.pop();
  }

  holdAll(): void {
    while (this.superbasic.length > 0) this.hold(0);
  }

  /**
   * Moves a nonbasic column until the basic one at `position` is at `target`, and swaps their roles.
   * Returns whether the basis was factorised afresh, which changes its positions.
   */
  exchange(position: number, entering: number, target: number): boolean {
    const { scratch, values, roles, head, disturbed } = this;
    scratch.clear();
    addColumn(scratch, 1, this.polytope.matrix, entering);
    this.lu.solve(scratch);
    const leaving = head[position];
    const move = (values[leaving] - target) / scratch.values[position];
    disturbed.length = 0;
    if (move !== 0 && Number.isFinite(move)) {
      for (let k = 0; k < scratch.count; k++) {
        const i = scratch.indices[k];
        values[head[i]] -= move * scratch.values[i];
        disturbed.push(head[i]);
      }
      values[entering] += move;
      values[leaving] = target;
      disturbed.push(entering);
    }
    roles[leaving] = NONBASIC;
    roles[entering] = BASIC;
    this.positionOf[entering] = position;
    this.lu.replace(position, entering, scratch);
    if (!this.lu.isWorn && Math.abs(scratch.values[position]) > this.options.qp.unsafePivot) return false;
    this.lu = this.factorise(Array.from(head));
    return true;
  }

  private factorise(basic: readonly number[]): SparseLu {
    const { matrix, rowCount } = this.polytope;
    const lu = new SparseLu(
      matrix,
      rowCount,
      basic,
      this.values.length - rowCount,
      this.options.factorisation,
    );
    for (const column of basic) this.roles[column] = NONBASIC;
    for (let i = 0; i < rowCount; i++) {
      this.roles[lu.head[i]] = BASIC;
      this.positionOf[lu.head[i]] = i;
    }
    return lu;
  }
}
