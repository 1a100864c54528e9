import { type Lp, rowActivities } from '../../model/lp/lp.ts';
import type { Vertex } from './engine.ts';

/** Minimise `cost·x` subject to `Ax ≤ limits` and `x ≥ 0`. */
export interface StandardForm {
  readonly cost: readonly number[];
  readonly limits: readonly number[];
  readonly entries: readonly (readonly [row: number, column: number, value: number])[];
}

/** `prices` are the gains from raising each limit, and so are never negative. */
export interface StandardOptimum {
  readonly point: ArrayLike<number>;
  readonly prices: ArrayLike<number>;
}

/** The dual LP, whose point is the prices of `form` and whose prices are its point. */
export function dualOf({ cost, limits, entries }: StandardForm): StandardForm {
  return {
    cost: limits,
    limits: cost,
    entries: entries.map(([row, column, value]) => [column, row, -value]),
  };
}

/** A power of two, so that scaling by it rounds nothing. */
function inverseScale(largest: number): number {
  return largest > 0 ? 2 ** -Math.round(Math.log2(largest)) : 1;
}

/**
 * Each column becomes a rise and a fall from the point of its range nearest zero, and each finite
 * bound of a row becomes a limit. Rows and costs are scaled, as the tableau's tolerance is absolute.
 */
export function standardForm(lp: Lp): { form: StandardForm; recover: (optimum: StandardOptimum) => Vertex } {
  const origin = lp.columnLower.map((lower, j) => Math.min(Math.max(0, lower), lp.columnUpper[j]));
  const activities = rowActivities(lp, origin);
  const largestEntry = new Float64Array(lp.rowNames.length);
  lp.entryRows.forEach((i, k) => {
    largestEntry[i] = Math.max(largestEntry[i], Math.abs(lp.entryValues[k]));
  });
  const largestCost = lp.cost.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0);
  const costFactor = (lp.sense === 'min' ? 1 : -1) * Math.max(1, inverseScale(largestCost));

  const cost: number[] = [];
  const limits: number[] = [];
  const entries: [number, number, number][] = [];
  const sides = lp.rowNames.map((_, i) =>
    [
      { bound: lp.rowUpper[i], factor: inverseScale(largestEntry[i]) },
      { bound: lp.rowLower[i], factor: -inverseScale(largestEntry[i]) },
    ]
      .filter(({ bound }) => Number.isFinite(bound))
      .map(({ bound, factor }) => ({ factor, row: limits.push(factor * (bound - activities[i])) - 1 })),
  );
  const moves: { j: number; direction: number }[] = [];
  origin.forEach((start, j) => {
    for (const direction of [1, -1]) {
      const room = direction > 0 ? lp.columnUpper[j] - start : start - lp.columnLower[j];
      if (room === 0) continue;
      const column = moves.push({ j, direction }) - 1;
      cost.push(costFactor * direction * lp.cost[j]);
      if (room < Infinity) entries.push([limits.push(room) - 1, column, 1]);
      for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
        for (const { row, factor } of sides[lp.entryRows[k]]) {
          entries.push([row, column, factor * direction * lp.entryValues[k]]);
        }
      }
    }
  });

  const recover = ({ point, prices }: StandardOptimum): Vertex => {
    const values = origin.slice();
    moves.forEach(({ j, direction }, column) => {
      values[j] += direction * point[column];
    });
    return {
      values: values.map((value, j) => Math.min(Math.max(value, lp.columnLower[j]), lp.columnUpper[j])),
      duals: Float64Array.from(
        sides,
        (rows) => rows.reduce((dual, { row, factor }) => dual - factor * prices[row], 0) / costFactor,
      ),
    };
  };
  return { form: { cost, limits, entries }, recover };
}
