import type { Columns } from './columns.ts';
import { SparseLu } from './sparse-lu.ts';

/** A held column stays where it is, a free one moves as it likes, and the basic ones follow. */
export const HELD = 0;
export const BASIC = 1;
export const FREE = 2;

/** How far a column may stray past a bound, in scaled units. */
export const BOUND_TOLERANCE = 1e-13;
const UPDATES_BETWEEN_FACTORISATIONS = 50;

/** `matrix·values = 0` within bounds. The last `rowCount` columns are the rows' logicals, each a single −1. */
export interface Polytope {
  readonly matrix: Columns;
  readonly rowCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A point of a polytope, and the split of its columns into held, basic and free. */
export class WorkingSet {
  readonly roles: Uint8Array;
  readonly free: number[] = [];
  private lu: SparseLu;
  private readonly scratch: Float64Array;

  constructor(
    readonly polytope: Polytope,
    readonly values: Float64Array,
    basic: readonly number[],
  ) {
    this.roles = new Uint8Array(values.length);
    this.scratch = new Float64Array(polytope.rowCount);
    this.lu = this.factorise(basic);
  }

  /** The basic column at each position. */
  get head(): Int32Array {
    return this.lu.head;
  }

  /** Sets the basic columns so that every row balances. */
  balance(): void {
    const { values, roles, scratch, head } = this;
    scratch.fill(0);
    for (let j = 0; j < values.length; j++) {
      if (roles[j] !== BASIC && values[j] !== 0) this.addColumn(j, -values[j], scratch);
    }
    this.lu.solve(scratch);
    for (let i = 0; i < head.length; i++) values[head[i]] = scratch[i];
  }

  /** How the basic columns move, by position, when the free ones move by `freeMoves`. */
  follow(freeMoves: readonly number[], basicMoves: Float64Array): void {
    basicMoves.fill(0);
    for (let k = 0; k < freeMoves.length; k++) this.addColumn(this.free[k], -freeMoves[k], basicMoves);
    this.lu.solve(basicMoves);
  }

  /** The row prices that leave every basic column with no reduced cost. */
  price(gradient: Float64Array, prices: Float64Array): void {
    const { head } = this;
    for (let i = 0; i < head.length; i++) prices[i] = gradient[head[i]];
    this.lu.solveTransposed(prices);
  }

  /** One row of B⁻¹. Its product with a column is how far that position falls as the column rises. */
  inverseRow(position: number, row: Float64Array): void {
    row.fill(0);
    row[position] = 1;
    this.lu.solveTransposed(row);
  }

  dot(column: number, byRow: Float64Array): number {
    const { starts, rows, values } = this.polytope.matrix;
    let sum = 0;
    for (let e = starts[column], end = starts[column + 1]; e < end; e++) sum += values[e] * byRow[rows[e]];
    return sum;
  }

  release(column: number): void {
    this.roles[column] = FREE;
    this.free.push(column);
  }

  /** Holds the k-th free column. The last one takes its place in the list. */
  hold(k: number): void {
    const { free } = this;
    if (this.roles[free[k]] === FREE) this.roles[free[k]] = HELD;
    free[k] = free[free.length - 1];
    free.pop();
  }

  holdAll(): void {
    while (this.free.length > 0) this.hold(0);
  }

  /** Moves a held column until the basic one at `position` is at `target`, and swaps their roles. */
  exchange(position: number, entering: number, target: number): void {
    const { scratch, values, roles, head } = this;
    scratch.fill(0);
    this.addColumn(entering, 1, scratch);
    this.lu.solve(scratch);
    const leaving = head[position];
    const move = (values[leaving] - target) / scratch[position];
    if (move !== 0 && Number.isFinite(move)) {
      for (let i = 0; i < head.length; i++) values[head[i]] -= move * scratch[i];
      values[entering] += move;
      values[leaving] = target;
    }
    roles[leaving] = HELD;
    roles[entering] = BASIC;
    this.lu.replace(position, entering, scratch);
    if (this.lu.updateCount >= UPDATES_BETWEEN_FACTORISATIONS) this.lu = this.factorise(Array.from(head));
  }

  private addColumn(column: number, multiple: number, byRow: Float64Array): void {
    const { starts, rows, values } = this.polytope.matrix;
    for (let e = starts[column], end = starts[column + 1]; e < end; e++)
      byRow[rows[e]] += multiple * values[e];
  }

  private factorise(basic: readonly number[]): SparseLu {
    const { matrix, rowCount } = this.polytope;
    const lu = new SparseLu(matrix, rowCount, basic, this.values.length - rowCount);
    for (const column of basic) this.roles[column] = HELD;
    for (let i = 0; i < rowCount; i++) this.roles[lu.head[i]] = BASIC;
    return lu;
  }
}
