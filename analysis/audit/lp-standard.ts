import type { ModelInfo } from '../../machine/events.ts';
import { kindOf } from '../../machine/kinds.ts';
import { type Certificate, certify } from '../../model/lp/certificate.ts';
import { type Lp, type LpOptimum, rowActivities } from '../../model/lp/lp.ts';

/** An answer whose errors are all within this is certified. */
export const CERTIFIED = 1e-6;

/**
 * How far an LP's numbers may have to move for an answer to be its optimum. A linearisation only
 * proposes a step, and is often so badly conditioned that no solver meets the tighter standard.
 */
export const allowanceFor = (model: ModelInfo): number => (kindOf(model).linearisation ? 1e-4 : CERTIFIED);

/** The LP with each limit that the answer all but meets moved onto the answer. */
function nearestLp(lp: Lp, values: Float64Array, allowance: number): Lp {
  const rowSizes = new Float64Array(lp.rowNames.length);
  values.forEach((value, j) => {
    // A big M would excuse any miss.
    if (lp.integer[j]) return;
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++)
      rowSizes[lp.entryRows[k]] = Math.max(rowSizes[lp.entryRows[k]], Math.abs(lp.entryValues[k] * value));
  });
  const moved = (limits: Float64Array, levels: Float64Array, sizes: Float64Array): Float64Array =>
    limits.map((limit, i) =>
      Math.abs(limit - levels[i]) <= allowance * Math.max(1, Math.abs(sizes[i])) ? levels[i] : limit,
    );
  const activities = rowActivities(
    lp,
    values.map((value, j) => (lp.integer[j] ? Math.round(value) : value)),
  );
  return {
    ...lp,
    columnLower: moved(lp.columnLower, values, values),
    columnUpper: moved(lp.columnUpper, values, values),
    rowLower: moved(lp.rowLower, activities, rowSizes),
    rowUpper: moved(lp.rowUpper, activities, rowSizes),
  };
}

/** Judges by backward error. Beside a dual of 1e10, the rounding in a row's sum is a large duality gap. */
export function certifyLoosely(lp: Lp, optimum: LpOptimum, allowance: number): Certificate {
  const isUsable = optimum.values.length === lp.columnNames.length && optimum.values.every(Number.isFinite);
  return certify(isUsable ? nearestLp(lp, optimum.values, allowance) : lp, optimum, allowance);
}
