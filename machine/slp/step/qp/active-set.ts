import { SparseVector } from '../../../linalg/sparse-vector.ts';
import { dot, gather, largestMagnitude } from '../../../linalg/vectors.ts';
import { ConjugateDirections } from './conjugate-directions.ts';
import { type BlockingBound, ratioTest } from './ratio-test.ts';
import { ReducedCosts } from './reduced-costs.ts';
import { SUPERBASIC, type WorkingSet } from './working-set.ts';

/** `cost·v + ½ vᵀHv`, where H touches only the non-linear columns. */
export interface Quadratic {
  readonly cost: Float64Array;
  readonly nonlinear: Int32Array;
  /** H times a move of the non-linear columns. */
  readonly hessianTimes: (nonlinearMoves: Float64Array, product: Float64Array) => void;
}

/** A `degenerate` search was blocked before it had moved at all. */
type Outcome = 'minimum' | 'blocked' | 'degenerate' | 'flat';

/**
 * Goes down a quadratic, which need not be convex, from a point of a polytope: conjugate directions on
 * the superbasic columns, a pivot at each bound met, and new columns freed by their reduced costs.
 */
export class ActiveSetQp {
  /** Of the quadratic, at the current point. */
  readonly gradient: Float64Array;
  /** Line searches made. */
  iterations = 0;
  private gain = 0;
  /** How many columns to free at once. Among bounds several only block one another; in the open they save time. */
  private batch = 1;
  private readonly costs: ReducedCosts;
  private readonly known: ConjugateDirections;
  private readonly slotOf: Int32Array;
  private readonly basicMoves: SparseVector;
  private readonly nonlinearMoves: SparseVector;
  private readonly product: Float64Array;

  constructor(
    private readonly set: WorkingSet,
    private readonly quadratic: Quadratic,
    private readonly tolerance: number,
  ) {
    const { nonlinear, cost } = quadratic;
    this.known = new ConjugateDirections(set.options.qp.directions);
    this.basicMoves = new SparseVector(set.polytope.rowCount);
    this.nonlinearMoves = new SparseVector(nonlinear.length);
    this.product = new Float64Array(nonlinear.length);
    this.slotOf = new Int32Array(cost.length).fill(-1);
    this.gradient = cost.slice();
    quadratic.hessianTimes(gather(set.values, nonlinear), this.product);
    for (let k = 0; k < nonlinear.length; k++) {
      this.slotOf[nonlinear[k]] = k;
      this.gradient[nonlinear[k]] += this.product[k];
    }
    this.costs = new ReducedCosts(set, this.gradient, tolerance);
  }

  /** Stops when no reduced cost is above the tolerance, or after `iterationLimit` line searches. Returns the rows' prices. */
  solve(iterationLimit: number): Float64Array {
    const { costs } = this;
    costs.refresh();
    // The second pass mends what rounding error in the updated costs hid from the first.
    for (let pass = 0; pass < 2; pass++) {
      const before = this.iterations;
      const hasEnded = this.descend(iterationLimit);
      if (this.iterations > before) costs.refresh();
      if (!hasEnded) break;
    }
    return costs.prices;
  }

  /** Returns whether it ended for want of a way down. */
  private descend(iterationLimit: number): boolean {
    const { set, known, tolerance } = this;
    const { idleLimit, leastGain, spareSearches } = set.options.qp;
    let isNewtonDue = known.count > 0;
    let isFaceDone = false;
    let unhindered = 0;
    for (let idle = 0; idle < idleLimit && this.iterations < iterationLimit; ) {
      let reduced = this.superbasicCosts();
      const onFace: number = isFaceDone ? 0 : largestMagnitude(reduced);
      if (onFace <= tolerance) isNewtonDue = false;
      if (!isNewtonDue && this.release(onFace)) {
        reduced = this.superbasicCosts();
        unhindered = 0;
      } else if (onFace <= tolerance) return true;

      const isSpanned = known.count >= set.superbasic.length;
      const isNewton: boolean = isSpanned || isNewtonDue;
      const direction = isNewton ? known.newtonStep(reduced) : this.newDirection(reduced);
      const before = this.gain;
      const outcome = this.search(direction, dot(direction, reduced), !isNewton);
      idle = this.gain - before > leastGain * this.gain ? 0 : idle + 1;
      isFaceDone =
        (outcome === 'flat' && (isSpanned || !isNewton)) ||
        (outcome === 'minimum' && (isSpanned || ++unhindered > 2 * set.superbasic.length + spareSearches));
      isNewtonDue = known.count > 0 && (outcome === 'blocked' || (outcome === 'degenerate' && isNewton));
    }
    return false;
  }

  private superbasicCosts(): number[] {
    const { values } = this.costs;
    const least = this.set.options.qp.settled * this.tolerance;
    const costs: number[] = [];
    for (const column of this.set.superbasic)
      costs.push(Math.abs(values[column]) > least ? values[column] : -0);
    return costs;
  }

  private release(least: number): boolean {
    const chosen = this.costs.steepest(this.batch, least);
    for (const column of chosen) {
      this.set.release(column);
      this.known.widen();
    }
    return chosen.length > 0;
  }

  private newDirection(reduced: readonly number[]): number[] {
    const direction = reduced.map((slope) => -slope);
    if (this.known.count === 0) return direction;
    this.expand(direction);
    this.known.conjugate(direction, this.nonlinearMoves);
    if (dot(direction, reduced) < 0) return direction;
    this.known.clear();
    return this.newDirection(reduced);
  }

  /** Works out how the basic and the non-linear columns move with the superbasic ones. */
  private expand(direction: readonly number[]): void {
    const { set, slotOf, basicMoves, nonlinearMoves } = this;
    const { head, superbasic } = set;
    set.follow(direction, basicMoves);
    nonlinearMoves.clear();
    for (let k = 0; k < superbasic.length; k++) {
      if (direction[k] !== 0 && slotOf[superbasic[k]] >= 0)
        nonlinearMoves.add(slotOf[superbasic[k]], direction[k]);
    }
    for (let k = 0; k < basicMoves.count; k++) {
      const position = basicMoves.indices[k];
      if (slotOf[head[position]] >= 0)
        nonlinearMoves.add(slotOf[head[position]], basicMoves.values[position]);
    }
  }

  private search(direction: readonly number[], slope: number, isNew: boolean): Outcome {
    this.iterations++;
    if (!(slope < 0)) return 'flat';
    const { set, basicMoves, nonlinearMoves, product } = this;
    this.expand(direction);
    const blocking = ratioTest(set, direction, basicMoves);
    if (blocking?.length === 0) {
      this.batch = 1;
      this.stopAt(blocking);
      return 'degenerate';
    }
    if (nonlinearMoves.count > 0) this.quadratic.hessianTimes(nonlinearMoves.values, product);
    const curvature = nonlinearMoves.dot(product);
    const toMinimum = curvature > 0 ? -slope / curvature : Infinity;
    const length = Math.min(toMinimum, blocking?.length ?? Infinity);
    if (!Number.isFinite(length)) return 'flat';

    const { values, head, superbasic } = set;
    for (let k = 0; k < superbasic.length; k++) values[superbasic[k]] += length * direction[k];
    for (let k = 0; k < basicMoves.count; k++) {
      const position = basicMoves.indices[k];
      values[head[position]] += length * basicMoves.values[position];
    }
    if (nonlinearMoves.count > 0) this.costs.shift(this.quadratic.nonlinear, length, product);
    this.gain -= length * (slope + 0.5 * length * curvature);
    if (isNew && length > set.options.qp.leastShare * toMinimum)
      this.known.add(direction, product, curvature);
    if (!blocking || length === toMinimum) {
      this.batch = Math.min(2 * this.batch, values.length);
      return 'minimum';
    }
    if (blocking.basic) this.batch = 1;
    this.stopAt(blocking);
    return 'blocked';
  }

  private stopAt({ basic, index, column, bound }: BlockingBound): void {
    const { set, known, costs } = this;
    if (!basic) {
      set.values[column] = bound;
      known.narrow(index);
      set.hold(index);
      costs.consider(column);
      return;
    }
    const row = costs.pivotRow(index);
    const pivots = set.superbasic.map((j) => row[j]);
    let best = 0;
    for (let k = 1; k < pivots.length; k++) if (Math.abs(pivots[k]) > Math.abs(pivots[best])) best = k;
    const entering = set.superbasic[best];
    known.narrow(best, pivots);
    set.hold(best);
    const isFresh = set.exchange(index, entering, set.values[column]);
    set.values[column] = bound;
    if (!isFresh) {
      costs.exchanged(entering);
      return;
    }
    // A basis found singular is mended with logicals, which may have been superbasic.
    if (set.superbasic.some((j) => set.roles[j] !== SUPERBASIC)) {
      set.holdAll();
      known.clear();
    }
    costs.refresh();
  }
}
