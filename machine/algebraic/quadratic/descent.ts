import { dot, gather, largestMagnitude } from '../vectors.ts';
import { ConjugateDirections } from './conjugate-directions.ts';
import { firstObstacle, type Obstacle } from './ratio-test.ts';
import { BOUND_TOLERANCE, FREE, HELD, type WorkingSet } from './working-set.ts';

/** `cost·v + ½ vᵀHv`, where H touches only the curved columns. */
export interface Quadratic {
  readonly cost: Float64Array;
  readonly curved: Int32Array;
  /** H times a move of the curved columns. */
  readonly bend: (curvedMoves: Float64Array, product: Float64Array) => void;
}

/** A reduced cost below this fraction of the terms that it is the difference of is rounding error. */
const CANCELLATION = 1e-13;
const IDLE_ROUNDS = 12;

/**
 * Goes down a quadratic, which need not be convex, from a point of a polytope: conjugate directions on
 * the free columns, a pivot at each bound met, and new columns freed by their reduced costs.
 */
export class Descent {
  /** Of the quadratic, at the current point. */
  readonly gradient: Float64Array;
  readonly prices: Float64Array;
  /** Line searches made. */
  moves = 0;
  private gain = 0;
  private readonly known = new ConjugateDirections();
  private readonly slotOf: Int32Array;
  private readonly basicMoves: Float64Array;
  private readonly inverseRow: Float64Array;
  private readonly curvedMoves: Float64Array;
  private readonly bent: Float64Array;

  constructor(
    private readonly set: WorkingSet,
    private readonly quadratic: Quadratic,
  ) {
    const { curved, cost } = quadratic;
    const { rowCount } = set.polytope;
    this.prices = new Float64Array(rowCount);
    this.basicMoves = new Float64Array(rowCount);
    this.inverseRow = new Float64Array(rowCount);
    this.curvedMoves = new Float64Array(curved.length);
    this.bent = new Float64Array(curved.length);
    this.slotOf = new Int32Array(cost.length).fill(-1);
    this.gradient = cost.slice();
    quadratic.bend(gather(set.values, curved), this.bent);
    for (let k = 0; k < curved.length; k++) {
      this.slotOf[curved[k]] = k;
      this.gradient[curved[k]] += this.bent[k];
    }
  }

  /** Stops when no reduced cost is above `tolerance`, or after `moveLimit` line searches. */
  run(tolerance: number, moveLimit: number): void {
    this.set.price(this.gradient, this.prices);
    for (let idle = 0; idle < IDLE_ROUNDS && this.moves < moveLimit; ) {
      const before = this.gain;
      // Several columns freed together can block one another for ever at a degenerate vertex.
      if (!this.releaseAttractive(tolerance, idle > 0)) return;
      this.minimiseOnFace(tolerance, moveLimit);
      idle = this.gain - before > 1e-14 * this.gain ? 0 : idle + 1;
    }
  }

  private releaseAttractive(tolerance: number, onlyBest: boolean): boolean {
    const { set, gradient, prices } = this;
    const { roles, values } = set;
    const { lower, upper, matrix } = set.polytope;
    const noise = CANCELLATION * largestMagnitude(prices);
    let chosen: number[] = [];
    let steepest = 0;
    for (let j = 0; j < roles.length; j++) {
      if (roles[j] !== HELD || lower[j] === upper[j]) continue;
      const reduced = gradient[j] - set.dot(j, prices);
      const room = reduced < 0 ? upper[j] - values[j] : values[j] - lower[j];
      const size = Math.abs(reduced);
      if (room <= BOUND_TOLERANCE || size <= tolerance + CANCELLATION * Math.abs(gradient[j])) continue;
      if (size <= noise && matrix.starts[j + 1] > matrix.starts[j]) continue;
      if (!onlyBest) chosen.push(j);
      else if (size > steepest) [chosen, steepest] = [[j], size];
    }
    for (const column of chosen) {
      set.release(column);
      this.known.widen();
    }
    return chosen.length > 0;
  }

  private minimiseOnFace(tolerance: number, moveLimit: number): void {
    const { set, known, gradient, prices } = this;
    let isNewtonDue = false;
    for (let unhindered = 0; set.free.length > 0 && this.moves < moveLimit; ) {
      const reduced = set.free.map((column) => gradient[column] - set.dot(column, prices));
      if (largestMagnitude(reduced) <= tolerance) return;
      const isSpanned = known.count >= set.free.length;
      const isNewton: boolean = isSpanned || (isNewtonDue && known.count > 0);
      const direction = isNewton ? known.newtonStep(reduced) : this.newDirection(reduced);
      const outcome = this.search(direction, dot(direction, reduced), !isNewton);
      if (outcome === 'flat' && (isSpanned || !isNewton)) return;
      if (outcome === 'minimum' && (isSpanned || ++unhindered > 2 * set.free.length + 5)) return;
      isNewtonDue = outcome === 'blocked';
    }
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
    curvedMoves.fill(0);
    for (let k = 0; k < free.length; k++)
      if (slotOf[free[k]] >= 0) curvedMoves[slotOf[free[k]]] = direction[k];
    for (let i = 0; i < head.length; i++) {
      if (basicMoves[i] !== 0 && slotOf[head[i]] >= 0) curvedMoves[slotOf[head[i]]] = basicMoves[i];
    }
  }

  private search(
    direction: readonly number[],
    slope: number,
    isNew: boolean,
  ): 'minimum' | 'blocked' | 'flat' {
    this.moves++;
    if (!(slope < 0)) return 'flat';
    const { set, basicMoves, curvedMoves, bent, gradient } = this;
    const { curved } = this.quadratic;
    this.expand(direction);
    this.quadratic.bend(curvedMoves, bent);
    const curvature = dot(curvedMoves, bent);
    const obstacle = firstObstacle(set, direction, basicMoves);
    const toMinimum = curvature > 0 ? -slope / curvature : Infinity;
    const length = Math.min(toMinimum, obstacle?.length ?? Infinity);
    if (!Number.isFinite(length)) return 'flat';

    if (length > 0) {
      const { values, head, free } = set;
      for (let k = 0; k < free.length; k++) values[free[k]] += length * direction[k];
      for (let i = 0; i < head.length; i++) values[head[i]] += length * basicMoves[i];
      for (let k = 0; k < curved.length; k++) gradient[curved[k]] += length * bent[k];
      this.gain -= length * (slope + 0.5 * length * curvature);
    }
    const isBlocked = obstacle !== undefined && length < toMinimum;
    if (isNew && (!isBlocked || (curvature > 0 && length > 1e-3 * toMinimum)))
      this.known.add(direction, bent, curvature);
    if (isBlocked) this.stopAt(obstacle);
    set.price(gradient, this.prices);
    return isBlocked ? 'blocked' : 'minimum';
  }

  private stopAt({ basic, index, column, bound }: Obstacle): void {
    const { set, known, inverseRow } = this;
    if (!basic) {
      set.values[column] = bound;
      known.narrow(index);
      set.hold(index);
      return;
    }
    set.inverseRow(index, inverseRow);
    const pivots = set.free.map((free) => set.dot(free, inverseRow));
    let best = 0;
    for (let k = 1; k < pivots.length; k++) if (Math.abs(pivots[k]) > Math.abs(pivots[best])) best = k;
    const entering = set.free[best];
    known.narrow(best, pivots);
    set.hold(best);
    set.exchange(index, entering, set.values[column]);
    set.values[column] = bound;
    // A basis found singular is mended with logicals, which may have been free.
    if (set.free.some((free) => set.roles[free] !== FREE)) {
      set.holdAll();
      known.clear();
    }
  }
}
