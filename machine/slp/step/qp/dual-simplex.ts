import { clamp } from '../../../../model/numbers.ts';
import { IndexSet, SparseVector } from '../../../linalg/sparse-vector.ts';
import { excess } from '../../../linalg/vectors.ts';
import { BASIC, type WorkingSet } from './working-set.ts';

const FEASIBLE = 1e-12;
const NEARLY_FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-7;
/** Moving any column costs at least this share of the slope, so that short moves are preferred. */
const LEAST_COST = 1e-3;
/** Among columns whose costs are this near zero, as a share of the slope, the pivot decides. */
const COST_TIE = 1e-5;

/**
 * Balances the rows after their bounds have shifted, and brings the basic columns back within their bounds
 * by the dual simplex method. Any move of a held column is made a cost, so that no basis can recur.
 * Returns whether it succeeded.
 */
export function restore(set: WorkingSet, gradient: Float64Array, slope: number, pivotLimit: number): boolean {
  const { values, roles } = set;
  const { lower, upper } = set.polytope;
  set.holdAll();
  set.balance();
  const suspects = new IndexSet(values.length);
  for (const column of set.head)
    if (excess(values[column], lower[column], upper[column]) > FEASIBLE) suspects.list(column);
  let unmended = 0;
  let tolls: Tolls | undefined;
  for (let pivot = 0; ; pivot++) {
    let leaving = -1;
    let worst = FEASIBLE;
    for (let k = suspects.count - 1; k >= 0; k--) {
      const column = suspects.indices[k];
      const miss = roles[column] === BASIC ? excess(values[column], lower[column], upper[column]) : 0;
      if (miss <= FEASIBLE) suspects.drop(k);
      else if (miss > worst) {
        leaving = column;
        worst = miss;
      }
    }
    if (leaving < 0 || pivot >= pivotLimit) return Math.max(unmended, worst) <= NEARLY_FEASIBLE;

    tolls ??= new Tolls(set, gradient, slope);
    const target = clamp(values[leaving], lower[leaving], upper[leaving]);
    const entering = tolls.pivot(leaving, Math.sign(values[leaving] - target));
    if (entering < 0) {
      suspects.drop(suspects.indices.indexOf(leaving));
      unmended = Math.max(unmended, worst);
      continue;
    }
    set.exchange(set.positionOf[leaving], entering, target);
    for (const column of set.disturbed) suspects.list(column);
  }
}

/** What it costs to raise and to lower each held column. Neither is ever below zero. */
class Tolls {
  private readonly up: Float64Array;
  private readonly down: Float64Array;
  private readonly row: SparseVector;

  constructor(
    private readonly set: WorkingSet,
    gradient: Float64Array,
    private readonly slope: number,
  ) {
    const { reduced } = set.price(gradient);
    this.up = reduced;
    this.down = new Float64Array(reduced.length);
    for (let j = 0; j < reduced.length; j++) {
      this.down[j] = Math.max(0, -reduced[j]) + LEAST_COST * slope;
      this.up[j] = Math.max(0, reduced[j]) + LEAST_COST * slope;
    }
    this.row = new SparseVector(reduced.length);
  }

  /** The cheapest column with which to lower (1) or raise (-1) a basic one, or -1. The tolls follow that exchange. */
  pivot(leaving: number, fall: number): number {
    const { set, up, down, row } = this;
    const { values, roles } = set;
    const { lower, upper } = set.polytope;
    set.pivotRow(set.positionOf[leaving], row);
    let entering = -1;
    let cheapest = Infinity;
    for (let k = 0; k < row.count; k++) {
      const j = row.indices[k];
      const entry = fall * row.values[j];
      if (roles[j] === BASIC || Math.abs(entry) < SMALLEST_PIVOT) continue;
      if (entry > 0 ? values[j] >= upper[j] : values[j] <= lower[j]) continue;
      const cost = ((entry > 0 ? up[j] : down[j]) + COST_TIE * this.slope) / Math.abs(entry);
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
