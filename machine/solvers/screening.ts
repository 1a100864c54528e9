import { ROUNDING, wholeBounds, withOpenBounds } from '../../model/lp/bounds.ts';
import type { Lp } from '../../model/lp/lp.ts';

function crossed(lower: number, upper: number): boolean {
  return lower > upper && lower - upper > ROUNDING * Math.max(1, Math.abs(lower));
}

/** Names a row or column that is infeasible all by itself. Solvers differ on these, and name nothing. */
export function findConflict(lp: Lp): string | undefined {
  const { columnNames, columnLower, columnUpper, rowNames, rowLower, rowUpper } = lp;
  for (let j = 0; j < columnNames.length; j++) {
    if (crossed(columnLower[j], columnUpper[j])) {
      return `the column "${columnNames[j]}" must be at least ${columnLower[j]} and at most ${columnUpper[j]}`;
    }
    if (!lp.integer[j]) continue;
    const [lower, upper] = wholeBounds(lp, j);
    if (lower > upper) {
      return `the column "${columnNames[j]}" has no whole number from ${columnLower[j]} to ${columnUpper[j]}`;
    }
  }
  for (let i = 0; i < rowNames.length; i++) {
    if (crossed(rowLower[i], rowUpper[i])) {
      return `the row "${rowNames[i]}" must be at least ${rowLower[i]} and at most ${rowUpper[i]}`;
    }
    if (columnNames.length === 0 && (crossed(rowLower[i], 0) || crossed(0, rowUpper[i]))) {
      return `the row "${rowNames[i]}" cannot be 0, and there are no columns`;
    }
  }
  return undefined;
}

function uncrossed(lower: Float64Array, upper: Float64Array): Float64Array {
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] > upper[i]) return upper.map((bound, k) => Math.max(bound, lower[k]));
  }
  return upper;
}

/** The same LP with whole bounds on its integer columns, none crossed by rounding, and 1e20 as no bound. */
export function tidyBounds(given: Lp): Lp {
  const lp = withOpenBounds(given);
  let { columnLower, columnUpper } = lp;
  if (lp.integer.includes(1)) {
    columnLower = columnLower.map((bound, j) => (lp.integer[j] ? wholeBounds(lp, j)[0] : bound));
    columnUpper = columnUpper.map((bound, j) => (lp.integer[j] ? wholeBounds(lp, j)[1] : bound));
  }
  const rowUpper = uncrossed(lp.rowLower, lp.rowUpper);
  return { ...lp, columnLower, columnUpper: uncrossed(columnLower, columnUpper), rowUpper };
}
