import { clamp, excess } from '../vectors.ts';
import { BASIC, type WorkingSet } from './working-set.ts';

const FEASIBLE = 1e-12;
const NEARLY_FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-7;
/** Among columns whose reduced costs are this near zero, as a fraction of the slope, the pivot decides. */
const COST_TIE = 1e-3;

/**
 * Balances the rows after their bounds have shifted, and pivots out each basic column that this pushes
 * past a bound in favour of the column that is cheapest to move. Returns whether that succeeded.
 */
export function restore(set: WorkingSet, gradient: Float64Array, slope: number, pivotLimit: number): boolean {
  const { values, roles } = set;
  const { lower, upper, rowCount } = set.polytope;
  set.holdAll();
  set.balance();
  const stuck = new Set<number>();
  let left = 0;
  let work: { row: Float64Array; pivots: Float64Array; reduced: Float64Array } | undefined;
  for (let pivot = 0; ; pivot++) {
    const { head } = set;
    let position = -1;
    let worst = FEASIBLE;
    for (let i = 0; i < rowCount; i++) {
      const miss = excess(values[head[i]], lower[head[i]], upper[head[i]]);
      if (miss > worst && !stuck.has(head[i])) [position, worst] = [i, miss];
    }
    if (position < 0) return left <= NEARLY_FEASIBLE;
    if (pivot >= pivotLimit) return Math.max(left, worst) <= NEARLY_FEASIBLE;

    work ??= {
      row: new Float64Array(rowCount),
      pivots: new Float64Array(values.length),
      reduced: reducedCosts(set, gradient),
    };
    const { row, pivots, reduced } = work;
    const leaving = head[position];
    const target = clamp(values[leaving], lower[leaving], upper[leaving]);
    const fall = values[leaving] - target;
    set.inverseRow(position, row);
    let entering = -1;
    let cheapest = Infinity;
    for (let j = 0; j < values.length; j++) {
      const entry = roles[j] === BASIC || lower[j] === upper[j] ? 0 : set.dot(j, row);
      pivots[j] = entry;
      if (Math.abs(entry) < SMALLEST_PIVOT) continue;
      const rises = entry * fall > 0;
      if (rises ? values[j] >= upper[j] : values[j] <= lower[j]) continue;
      const cost = (Math.max(0, rises ? reduced[j] : -reduced[j]) + COST_TIE * slope) / Math.abs(entry);
      if (cost < cheapest) [entering, cheapest] = [j, cost];
    }
    if (entering < 0) {
      stuck.add(leaving);
      left = Math.max(left, worst);
      continue;
    }
    const priceChange = reduced[entering] / pivots[entering];
    for (let j = 0; j < values.length; j++) reduced[j] -= priceChange * pivots[j];
    reduced[leaving] = -priceChange;
    set.exchange(position, entering, target);
  }
}

function reducedCosts(set: WorkingSet, gradient: Float64Array): Float64Array {
  const prices = new Float64Array(set.polytope.rowCount);
  set.price(gradient, prices);
  const reduced = new Float64Array(gradient.length);
  for (let j = 0; j < reduced.length; j++) reduced[j] = gradient[j] - set.dot(j, prices);
  return reduced;
}
