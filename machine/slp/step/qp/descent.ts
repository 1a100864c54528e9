import { SparseVector } from '../../../linalg/sparse-vector.ts';
import { dot, gather, largestMagnitude } from '../../../linalg/vectors.ts';
import { ConjugateDirections } from './conjugate-directions.ts';
import { firstObstacle, type Obstacle } from './ratio-test.ts';
import { ReducedCosts } from './reduced-costs.ts';
import { FREE, type WorkingSet } from './working-set.ts';

/** `cost·v + ½ vᵀHv`, where H touches only the curved columns. */
export interface Quadratic {
  readonly cost: Float64Array;
  readonly curved: Int32Array;
  /** H times a move of the curved columns. */
  readonly bend: (curvedMoves: Float64Array, product: Float64Array) => void;
}

/** Line searches in a row that may gain nothing before the descent is taken to be cycling. */
const IDLE_LIMIT = 100;
/** A free column with a slope below this share of the tolerance is left still, which keeps moves sparse. */
const SETTLED = 0.01;

/** A `degenerate` search was blocked before it had moved at all. */
type Outcome = 'minimum' | 'blocked' | 'degenerate' | 'flat';

/**
 * Goes down a quadratic, which need not be convex, from a point of a polytope: conjugate directions on
 * the free columns, a pivot at each bound met, and new columns freed by their reduced costs.
 */
export class Descent {
  /** Of the quadratic, at the current point. */
  readonly gradient: Float64Array;
  /** Line searches made. */
  moves = 0;
  private gain = 0;
  /** How many columns to free at once. Among bounds several only block one another; in the open they save time. */
  private batch = 1;
  private readonly costs: ReducedCosts;
  private readonly known = new ConjugateDirections();
  private readonly slotOf: Int32Array;
  private readonly basicMoves: SparseVector;
  private readonly curvedMoves: SparseVector;
  private readonly bent: Float64Array;

  constructor(
    private readonly set: WorkingSet,
    private readonly quadratic: Quadratic,
    private readonly tolerance: number,
  ) {
    const { curved, cost } = quadratic;
    this.basicMoves = new SparseVector(set.polytope.rowCount);
    this.curvedMoves = new SparseVector(curved.length);
    this.bent = new Float64Array(curved.length);
    this.slotOf = new Int32Array(cost.length).fill(-1);
    this.gradient = cost.slice();
    quadratic.bend(gather(set.values, curved), this.bent);
    for (let k = 0; k < curved.length; k++) {
      this.slotOf[curved[k]] = k;
      this.gradient[curved[k]] += this.bent[k];
    }
    this.costs = new ReducedCosts(set, this.gradient, tolerance);
  }

  /** Stops when no reduced cost is above the tolerance, or after `moveLimit` line searches. Returns the rows' prices. */
  run(moveLimit: number): Float64Array {
    const { costs } = this;
    costs.refresh();
    // The second pass mends what rounding error in the updated costs hid from the first.
    for (let pass = 0; pass < 2; pass++) {
      const before = this.moves;
      const hasEnded = this.descend(moveLimit);
      if (this.moves > before) costs.refresh();
      if (!hasEnded) break;
    }
    return costs.prices;
  }

  /** Returns whether it ended for want of a way down. */
  private descend(moveLimit: number): boolean {
    const { set, known, tolerance } = this;
    let isNewtonDue = known.count > 0;
    let isFaceDone = false;
    let unhindered = 0;
    for (let idle = 0; idle < IDLE_LIMIT && this.moves < moveLimit; ) {
      let reduced = this.freeCosts();
      const onFace: number = isFaceDone ? 0 : largestMagnitude(reduced);
      if (onFace <= tolerance) isNewtonDue = false;
      if (!isNewtonDue && this.release(onFace)) {
        reduced = this.freeCosts();
        unhindered = 0;
      } else if (onFace <= tolerance) return true;

      const isSpanned = known.count >= set.free.length;
      const isNewton: boolean = isSpanned || isNewtonDue;
      const direction = isNewton ? known.newtonStep(reduced) : this.newDirection(reduced);
      const before = this.gain;
      const outcome = this.search(direction, dot(direction, reduced), !isNewton);
      idle = this.gain - before > 1e-14 * this.gain ? 0 : idle + 1;
      isFaceDone =
        (outcome === 'flat' && (isSpanned || !isNewton)) ||
        (outcome === 'minimum' && (isSpanned || ++unhindered > 2 * set.free.length + 5));
      isNewtonDue = known.count > 0 && (outcome === 'blocked' || (outcome === 'degenerate' && isNewton));
    }
    return false;
  }

  private freeCosts(): number[] {
    const { values } = this.costs;
    const least = SETTLED * this.tolerance;
    const costs: number[] = [];
    for (const column of this.set.free) costs.push(Math.abs(values[column]) > least ? values[column] : -0);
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
    this.known.conjugate(direction, this.curvedMoves);
    if (dot(direction, reduced) < 0) return direction;
    this.known.clear();
    return this.newDirection(reduced);
  }

  /** Works out how the basic and the curved columns move with the free ones. */
  private expand(direction: readonly number[]): void {
    const { set, slotOf, basicMoves, curvedMoves } = this;
    const { head, free } = set;
    set.follow(direction, basicMoves);
    curvedMoves.clear();
    for (let k = 0; k < free.length; k++) {
      if (direction[k] !== 0 && slotOf[free[k]] >= 0) curvedMoves.add(slotOf[free[k]], direction[k]);
    }
    for (let k = 0; k < basicMoves.count; k++) {
      const position = basicMoves.indices[k];
      if (slotOf[head[position]] >= 0) curvedMoves.add(slotOf[head[position]], basicMoves.values[position]);
    }
  }

  private search(direction: readonly number[], slope: number, isNew: boolean): Outcome {
    this.moves++;
    if (!(slope < 0)) return 'flat';
    const { set, basicMoves, curvedMoves, bent } = this;
    this.expand(direction);
    const obstacle = firstObstacle(set, direction, basicMoves);
    if (obstacle?.length === 0) {
      this.batch = 1;
      this.stopAt(obstacle);
      return 'degenerate';
    }
    if (curvedMoves.count > 0) this.quadratic.bend(curvedMoves.values, bent);
    const curvature = curvedMoves.dot(bent);
    const toMinimum = curvature > 0 ? -slope / curvature : Infinity;
    const length = Math.min(toMinimum, obstacle?.length ?? Infinity);
    if (!Number.isFinite(length)) return 'flat';

    const { values, head, free } = set;
    for (let k = 0; k < free.length; k++) values[free[k]] += length * direction[k];
    for (let k = 0; k < basicMoves.count; k++) {
      const position = basicMoves.indices[k];
      values[head[position]] += length * basicMoves.values[position];
    }
    if (curvedMoves.count > 0) this.costs.shift(this.quadratic.curved, length, bent);
    this.gain -= length * (slope + 0.5 * length * curvature);
    if (isNew && length > 1e-3 * toMinimum) this.known.add(direction, bent, curvature);
    if (!obstacle || length === toMinimum) {
      this.batch = Math.min(2 * this.batch, values.length);
      return 'minimum';
    }
    if (obstacle.basic) this.batch = 1;
    this.stopAt(obstacle);
    return 'blocked';
  }

  private stopAt({ basic, index, column, bound }: Obstacle): void {
    const { set, known, costs } = this;
    if (!basic) {
      set.values[column] = bound;
      known.narrow(index);
      set.hold(index);
      costs.consider(column);
      return;
    }
    const row = costs.pivotRow(index);
    const pivots = set.free.map((free) => row[free]);
    let best = 0;
    for (let k = 1; k < pivots.length; k++) if (Math.abs(pivots[k]) > Math.abs(pivots[best])) best = k;
    const entering = set.free[best];
    known.narrow(best, pivots);
    set.hold(best);
    const isFresh = set.exchange(index, entering, set.values[column]);
    set.values[column] = bound;
    if (!isFresh) {
      costs.exchanged(entering);
      return;
    }
    // A basis found singular is mended with logicals, which may have been free.
    if (set.free.some((free) => set.roles[free] !== FREE)) {
      set.holdAll();
      known.clear();
    }
    costs.refresh();
  }
}
