import { type Lp, type LpOptimum, objectiveAt, reducedCosts, rowActivities } from './lp.ts';

export interface Residual {
  /** Relative to the numbers that it was calculated from, or absolute where those are under 1. */
  readonly error: number;
  /** Where the error is largest. */
  readonly worst?: { readonly kind: 'row' | 'column'; readonly name: string };
}

export interface Certificate {
  readonly ok: boolean;
  /** How far a value or an activity is outside its bounds, or an integer column from a whole number. */
  readonly primal: Residual;
  /** How far a dual or a reduced cost presses on a bound that is not there. */
  readonly dual: Residual;
  /** How far the stated objective is from the values' own, and that from the bound which the duals prove. */
  readonly gap: Residual;
  /** The first check that failed, as a sentence. */
  readonly fault?: string;
}

/** Keeps the largest error that it is shown. NaN is the largest of all. */
class Worst {
  residual: Residual = { error: 0 };

  note(error: number, kind: 'row' | 'column', name: string): void {
    if (error <= this.residual.error || this.residual.error === Infinity) return;
    this.residual = { error: Number.isNaN(error) ? Infinity : error, worst: { kind, name } };
  }
}

function outside(value: number, lower: number, upper: number): number {
  return Math.max(lower - value, value - upper, 0);
}

/** An integer column's terms are exact, so they excuse only the rounding in a sum, however big its M. */
const INTEGER_SHARE = 1e-9;

/** The rows are summed with the integer columns rounded, since a big M times 1e-7 is not nothing. */
export function primalResidual(lp: Lp, values: ArrayLike<number>): Residual {
  const worst = new Worst();
  const largestTerm = new Float64Array(lp.rowNames.length).fill(1);
  const integerTerms = new Float64Array(lp.rowNames.length);
  const whole = Float64Array.from(lp.integer, (isInteger, j) =>
    isInteger ? Math.round(values[j]) : values[j],
  );
  lp.columnNames.forEach((name, j) => {
    const value = whole[j];
    const stray = outside(value, lp.columnLower[j], lp.columnUpper[j]) / Math.max(1, Math.abs(value));
    worst.note(Math.max(stray, lp.integer[j] ? Math.abs(values[j] - value) : 0), 'column', name);
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      const [i, term] = [lp.entryRows[k], Math.abs(lp.entryValues[k] * value)];
      if (lp.integer[j]) integerTerms[i] += term;
      else largestTerm[i] = Math.max(largestTerm[i], term);
    }
  });
  rowActivities(lp, whole).forEach((activity, i) => {
    const size = Math.max(largestTerm[i], INTEGER_SHARE * integerTerms[i]);
    worst.note(outside(activity, lp.rowLower[i], lp.rowUpper[i]) / size, 'row', lp.rowNames[i]);
  });
  return worst.residual;
}

/** Each reduced cost and dual as a share of the largest term in the columns' sums that it takes part in. */
function relativePrices(
  lp: Lp,
  duals: Float64Array,
  reduced: Float64Array,
): { columns: Float64Array; rows: Float64Array } {
  const rows = new Float64Array(duals.length);
  const term = (k: number): number => Math.abs(lp.entryValues[k] * duals[lp.entryRows[k]]);
  const columns = reduced.map((reducedCost, j) => {
    let largest = Math.max(1, Math.abs(lp.cost[j]));
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) largest = Math.max(largest, term(k));
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      rows[lp.entryRows[k]] = Math.max(rows[lp.entryRows[k]], term(k) / largest);
    }
    return Math.abs(reducedCost) / largest;
  });
  return { columns, rows };
}

function dualResiduals(lp: Lp, optimum: LpOptimum, tolerance: number): Pick<Certificate, 'dual' | 'gap'> {
  const { values, duals } = optimum;
  const reduced = reducedCosts(lp, duals);
  const relative = relativePrices(lp, duals, reduced);
  const dual = new Worst();
  const largestShare = new Worst();
  const objective = objectiveAt(lp, values);
  let gap = Math.abs(objective - optimum.objective);
  let size = Math.max(1, Math.abs(objective));

  const check = (kind: 'row' | 'column', at: number, level: number, price: number): void => {
    if (price === 0) return;
    const [name, lower, upper, strength] =
      kind === 'row'
        ? [lp.rowNames[at], lp.rowLower[at], lp.rowUpper[at], relative.rows[at]]
        : [lp.columnNames[at], lp.columnLower[at], lp.columnUpper[at], relative.columns[at]];
    const bound = price > 0 === (lp.sense === 'min') ? lower : upper;
    if (level === bound) return;
    // A price within the tolerance of zero counts as zero, however far off its bound is.
    if (!Number.isFinite(bound) || strength <= tolerance) {
      dual.note(strength, kind, name);
      return;
    }
    const share = Math.abs(price * (level - bound));
    largestShare.note(share, kind, name);
    gap += share;
  };

  values.forEach((value, j) => {
    size = Math.max(size, Math.abs(lp.cost[j] * value));
    if (!lp.integer[j]) check('column', j, value, reduced[j]);
  });
  rowActivities(lp, values).forEach((activity, i) => {
    check('row', i, activity, duals[i]);
  });
  const error = Number.isNaN(gap / size) ? Infinity : gap / size;
  return { dual: dual.residual, gap: { ...largestShare.residual, error } };
}

function describe(problem: string, { error, worst }: Residual): string {
  const place = worst ? `, most of all at the ${worst.kind} "${worst.name}"` : '';
  return `${problem} by a relative ${error.toPrecision(2)}${place}.`;
}

/**
 * Checks an optimum by arithmetic alone: the values are feasible, the duals are feasible, and their
 * objectives meet. For an integer LP this proves the best point with the integer columns as they are.
 */
export function certify(lp: Lp, optimum: LpOptimum, tolerance = 1e-6): Certificate {
  if (optimum.values.length !== lp.columnNames.length || optimum.duals.length !== lp.rowNames.length) {
    const unknown = { error: Infinity };
    const fault = 'The solution does not have one value for each column and one dual for each row.';
    return { ok: false, primal: unknown, dual: unknown, gap: unknown, fault };
  }
  const residuals = { primal: primalResidual(lp, optimum.values), ...dualResiduals(lp, optimum, tolerance) };
  const failed = (
    [
      ['The values are infeasible', residuals.primal],
      ['The duals are infeasible', residuals.dual],
      ['The objective misses the bound from the duals', residuals.gap],
    ] as const
  ).find(([, { error }]) => error > tolerance);
  return { ok: !failed, ...residuals, ...(failed && { fault: describe(failed[0], failed[1]) }) };
}
