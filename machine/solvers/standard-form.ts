import { type Lp, rowActivities } from '../../model/lp/lp.ts';
import { clamp } from '../../model/numbers.ts';
import type { Vertex } from './back-end.ts';
import { scalesOf } from './scales.ts';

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

/**
 * Each column becomes a rise and a fall from the point of its range nearest zero, and each finite
 * bound of a row becomes a limit. All is scaled, as the tableau's tolerance is absolute.
 */
export function standardForm(lp: Lp): { form: StandardForm; recover: (optimum: StandardOptimum) => Vertex } {
  const origin = lp.columnLower.map((lower, j) => clamp(0, lower, lp.columnUpper[j]));
  const activities = rowActivities(lp, origin);
  const scales = scalesOf(lp);
  const costFactor = (lp.sense === 'min' ? 1 : -1) * scales.rows[lp.rowNames.length];

  const cost: number[] = [];
  const limits: number[] = [];
  const entries: [number, number, number][] = [];
  const sides = lp.rowNames.map((_, i) =>
    [
      { bound: lp.rowUpper[i], factor: scales.rows[i] },
      { bound: lp.rowLower[i], factor: -scales.rows[i] },
    ]
      .filter(({ bound }) => Number.isFinite(bound))
      .map(({ bound, factor }) => ({ factor, row: limits.push(factor * (bound - activities[i])) - 1 })),
  );
  const moves: { j: number; stride: number }[] = [];
  origin.forEach((start, j) => {
    for (const stride of [scales.columns[j], -scales.columns[j]]) {
      const room = stride > 0 ? lp.columnUpper[j] - start : start - lp.columnLower[j];
      if (room === 0) continue;
      const column = moves.push({ j, stride }) - 1;
      cost.push(costFactor * stride * lp.cost[j]);
      if (room < Infinity) entries.push([limits.push(room / scales.columns[j]) - 1, column, 1]);
      for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
        for (const { row, factor } of sides[lp.entryRows[k]]) {
          entries.push([row, column, factor * stride * lp.entryValues[k]]);
        }
      }
    }
  });

  const recover = ({ point, prices }: StandardOptimum): Vertex => {
    const values = origin.slice();
    moves.forEach(({ j, stride }, column) => {
      values[j] += stride * point[column];
    });
    return {
      values: values.map((value, j) => clamp(value, lp.columnLower[j], lp.columnUpper[j])),
      duals: Float64Array.from(
        sides,
        (rows) => rows.reduce((dual, { row, factor }) => dual - factor * prices[row], 0) / costFactor,
      ),
    };
  };
  return { form: { cost, limits, entries }, recover };
}
