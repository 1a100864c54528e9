import { clamp } from '../../../../model/numbers.ts';
import { IndexSet, SparseVector } from '../../../linalg/sparse-vector.ts';
import { excess } from '../../../linalg/vectors.ts';
import { BASIC, type WorkingSet } from './working-set.ts';

/**
 * Balances the rows after their bounds have shifted, and brings the basic columns back within their bounds
 * by the dual simplex method. Any move of a nonbasic column is made a cost, so that no basis can recur.
 * Returns whether it succeeded.
 */
export function dualSimplex(
  set: WorkingSet,
  gradient: Float64Array,
  slope: number,
  pivotLimit: number,
): boolean {
  const { values, roles } = set;
  const { lower, upper } = set.polytope;
  const { feasible, nearlyFeasible } = set.options.dualSimplex;
  set.holdAll();
  set.balance();
  const suspects = new IndexSet(values.length);
  for (const column of set.head)
    if (excess(values[column], lower[column], upper[column]) > feasible) suspects.list(column);
  let unmended = 0;
  let costs: MoveCosts | undefined;
  for (let pivot = 0; ; pivot++) {
    let leaving = -1;
    let worst = feasible;
    for (let k = suspects.count - 1; k >= 0; k--) {
      const column = suspects.indices[k];
      const violation = roles[column] === BASIC ? excess(values[column], lower[column], upper[column]) : 0;
      if (violation <= feasible) suspects.drop(k);
      else if (violation > worst) {
        leaving = column;
        worst = violation;
      }
    }
    if (leaving < 0 || pivot >= pivotLimit) return Math.max(unmended, worst) <= nearlyFeasible;

    costs ??= new MoveCosts(set, gradient, slope);
    const target = clamp(values[leaving], lower[leaving], upper[leaving]);
    const entering = costs.pivot(leaving, Math.sign(values[leaving] - target));
    if (entering < 0) {
      suspects.drop(suspects.indices.indexOf(leaving));
      unmended = Math.max(unmended, worst);
      continue;
    }
    set.exchange(set.positionOf[leaving], entering, target);
    for (const column of set.disturbed) suspects.list(column);
  }
}

/** What it costs to raise and to lower each nonbasic column. Neither is ever below zero. */
class MoveCosts {
  private readonly up: Float64Array;
  private readonly down: Float64Array;
  private readonly row: SparseVector;

  constructor(
    private readonly set: WorkingSet,
    gradient: Float64Array,
    private readonly slope: number,
  ) {
    const { reduced } = set.price(gradient);
    const { leastCost } = set.options.dualSimplex;
    this.up = reduced;
    this.down = new Float64Array(reduced.length);
    for (let j = 0; j < reduced.length; j++) {
      this.down[j] = Math.max(0, -reduced[j]) + leastCost * slope;
      this.up[j] = Math.max(0, reduced[j]) + leastCost * slope;
    }
    this.row = new SparseVector(reduced.length);
  }

  /** The cheapest column with which to lower (1) or raise (-1) a basic one, or -1. The costs follow that exchange. */
  pivot(leaving: number, fall: number): number {
    const { set, up, down, row } = this;
    const { values, roles } = set;
    const { lower, upper } = set.polytope;
    const { smallestPivot, costTie } = set.options.dualSimplex;
    set.pivotRow(set.positionOf[leaving], row);
    let entering = -1;
    let cheapest = Infinity;
    for (let k = 0; k < row.count; k++) {
      const j = row.indices[k];
      const entry = fall * row.values[j];
      if (roles[j] === BASIC || Math.abs(entry) < smallestPivot) continue;
      if (entry > 0 ? values[j] >= upper[j] : values[j] <= lower[j]) continue;
      const cost = ((entry > 0 ? up[j] : down[j]) + costTie * this.slope) / Math.abs(entry);
      if (cost >= cheapest) continue;
      entering = j;
      cheapest = cost;
    }
    if (entering < 0) return -1;
    for (let k = 0; k < row.count; k++) {
      const j = row.indices[k];
      const change = cheapest * fall * row.values[j];
      up[j] = Math.max(0, up[j] - change);
      down[j] = Math.max(0, down[j] + change);
    }
    up[leaving] = down[leaving] = cheapest;
    return entering;
  }
}
