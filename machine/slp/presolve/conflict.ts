import type { Problem } from '../../../model/algebraic/problem.ts';
import type { Options } from '../options.ts';
import { type Propagation, propagate } from './propagation.ts';
import type { Units } from './units.ts';

/** The rows whose tightenings led to the empty one, back through the variables of each. */
function rowsBehind({ starts, entryRows }: Problem, { history, emptyRow }: Propagation): number[] {
  const rows = new Set([emptyRow as number]);
  for (const [variable, row] of history.toReversed()) {
    if (entryRows.subarray(starts[variable], starts[variable + 1]).some((other) => rows.has(other)))
      rows.add(row);
  }
  return [...rows].sort((a, b) => a - b);
}

/**
 * Rows that propagation shows cannot all be met within the variables' own bounds, cut down by the
 * deletion filter (Chinneck and Dravnieks, 1991), which drops whole blocks while it can.
 */
export function conflictIn(
  problem: Problem,
  propagation: Propagation,
  units: Units,
  options: Options['presolve'],
): number[] {
  let rows = rowsBehind(problem, propagation);
  let trials = options.conflictTrials;
  for (let block = 2 ** Math.floor(Math.log2(rows.length)); block >= 1; block /= 2) {
    for (let end = rows.length; end > 0 && trials > 0; end -= block, trials--) {
      const fewer = rows.toSpliced(Math.max(0, end - block), Math.min(block, end));
      if (propagate(problem, units, options, fewer).emptyRow !== undefined) rows = fewer;
    }
  }
  return rows;
}
