import { SparseLu } from '../../machine/linalg/sparse-lu.ts';
import { SparseVector } from '../../machine/linalg/sparse-vector.ts';
import { optionsWith } from '../../machine/slp/options.ts';
import { BASIS_STATUS, type Lp, type LpOptimum, reducedCosts, rowActivities } from '../../model/lp/lp.ts';

const AT_BOUND = 1e-7;
const NEGLIGIBLE = 1e-9;

const joined = (columns: ArrayLike<number>, rows: ArrayLike<number>): number[] =>
  Array.from(columns).concat(Array.from(rows));

/**
 * Which limits hold at an LP's optimum, and how the optimum moves with each. A member is a column, or, from
 * `columns` on, a row's activity. Those outside the basis sit at their limits, and the others follow from them.
 */
export class ActiveSet {
  readonly columns: number;
  readonly levels: readonly number[];
  /** Reduced costs, then duals. */
  readonly prices: readonly number[];
  private readonly lower: readonly number[];
  private readonly upper: readonly number[];
  private readonly factors: SparseLu;
  private readonly basic: ReadonlySet<number>;

  constructor(
    readonly lp: Lp,
    optimum: LpOptimum,
  ) {
    const fixingIntegers = (bounds: Float64Array) =>
      bounds.map((bound, j) => (lp.integer[j] ? optimum.values[j] : bound));
    this.columns = lp.columnNames.length;
    this.levels = joined(optimum.values, rowActivities(lp, optimum.values));
    this.prices = joined(reducedCosts(lp, optimum.duals), optimum.duals);
    this.lower = joined(fixingIntegers(lp.columnLower), lp.rowLower);
    this.upper = joined(fixingIntegers(lp.columnUpper), lp.rowUpper);
    const statuses = optimum.basis && joined(optimum.basis.columns, optimum.basis.rows);
    this.factors = statuses ? this.factorise((k) => statuses[k] === BASIS_STATUS.basic) : this.recoverBasis();
    this.basic = new Set(this.factors.head);
  }

  nameOf(member: number): string {
    return member < this.columns ? this.lp.columnNames[member] : this.lp.rowNames[member - this.columns];
  }

  isBasic(member: number): boolean {
    return this.basic.has(member);
  }

  /** The limit that a member sits at, if it is at one. */
  limitOf(member: number): { side: 'lower' | 'upper' | 'fixed'; limit: number } | undefined {
    const [level, lower, upper] = [this.levels[member], this.lower[member], this.upper[member]];
    if (lower === upper) return { side: 'fixed', limit: lower };
    const [side, limit] =
      level - lower <= upper - level ? (['lower', lower] as const) : (['upper', upper] as const);
    // A row outside the basis is at its limit, whatever rounding its long sum has gathered.
    const isHeld = Number.isFinite(limit) && this.basic?.has(member) === false;
    return isHeld || Math.abs(level - limit) <= AT_BOUND * (1 + Math.abs(level))
      ? { side, limit }
      : undefined;
  }

  /** The change in a weighted sum of members for each unit added to each member outside the basis. */
  ratesOf(weightOf: (member: number) => number): Map<number, number> {
    const { starts, entryRows, entryValues } = this.lp;
    const weights = SparseVector.from(Float64Array.from(this.factors.head, weightOf));
    this.factors.solveTransposed(weights);
    const multipliers = weights.values;
    const rates = new Map<number, number>();
    for (let k = 0; k < this.levels.length; k++) {
      if (this.isBasic(k)) continue;
      let rate = weightOf(k);
      if (k >= this.columns) rate += multipliers[k - this.columns];
      else for (let e = starts[k]; e < starts[k + 1]; e++) rate -= entryValues[e] * multipliers[entryRows[e]];
      if (Math.abs(rate) > NEGLIGIBLE) rates.set(k, rate);
    }
    return rates;
  }

  /** The change in a row's dual for each unit added to the cost of each basic column. */
  costRatesOf(row: number): Map<number, number> {
    const shares = new SparseVector(this.lp.rowNames.length);
    shares.add(row, 1);
    this.factors.solve(shares);
    const rates = Array.from(this.factors.head, (member, position): [number, number] => [
      member,
      shares.values[position],
    ]);
    return new Map(rates.filter(([member, rate]) => member < this.columns && Math.abs(rate) > NEGLIGIBLE));
  }

  /** For a solver that gives none. A member off its limits must be basic, and one with no price may be. */
  private recoverBasis(): SparseLu {
    const isLoose = (member: number): boolean => this.limitOf(member) === undefined;
    const factors = this.factorise((k) => isLoose(k) || Math.abs(this.prices[k]) <= NEGLIGIBLE);
    const chosen = new Set(factors.head);
    return this.levels.every((_, k) => chosen.has(k) || !isLoose(k)) ? factors : this.factorise(isLoose);
  }

  private factorise(isCandidate: (member: number) => boolean): SparseLu {
    const { starts, entryRows, entryValues, rowNames } = this.lp;
    const perRow = (entry: (row: number) => number): number[] => rowNames.map((_, i) => entry(i));
    const matrix = {
      starts: Int32Array.from(
        joined(
          starts,
          perRow((i) => entryRows.length + i + 1),
        ),
      ),
      rows: Int32Array.from(
        joined(
          entryRows,
          perRow((i) => i),
        ),
      ),
      values: Float64Array.from(
        joined(
          entryValues,
          perRow(() => -1),
        ),
      ),
    };
    return new SparseLu(
      matrix,
      rowNames.length,
      [...this.levels.keys()].filter(isCandidate),
      this.columns,
      optionsWith().factorisation,
    );
  }
}
