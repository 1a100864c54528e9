/**
 * A linear program with named rows and columns:
 * optimise `offset + cost·x` subject to `rowLower ≤ Ax ≤ rowUpper` and `columnLower ≤ x ≤ columnUpper`.
 * A missing bound is ±Infinity. The arrays are shared between iterations and must never be written to.
 */
export interface Lp {
  readonly sense: 'min' | 'max';
  readonly offset: number;
  readonly columnNames: readonly string[];
  readonly cost: Float64Array;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  /** 1 for an integer column, else 0. */
  readonly integer: Uint8Array;
  readonly rowNames: readonly string[];
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** A, by columns: column j has the entries from `starts[j]` up to `starts[j + 1]`, in row order. */
  readonly starts: Int32Array;
  readonly entryRows: Int32Array;
  readonly entryValues: Float64Array;
}

/** For a row, `lower` and `upper` say which bound its activity is held at. `zero` is free and non-basic. */
export const BASIS_STATUS = { lower: 0, basic: 1, upper: 2, zero: 3 } as const;
export type BasisStatus = keyof typeof BASIS_STATUS;

/** A `BASIS_STATUS` code for each column and row. */
export interface Basis {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

/**
 * An optimum as the log holds it. Activities, slacks and reduced costs follow from it by arithmetic.
 * A dual is the change in the objective for each unit added to the row's binding bound, whether the LP
 * minimises or maximises. In an integer LP, duals and basis are those with the integer columns fixed.
 */
export interface LpOptimum {
  readonly objective: number;
  readonly values: Float64Array;
  readonly duals: Float64Array;
  /** Absent when the solver has none. */
  readonly basis?: Basis;
}

export type Term = readonly [column: number, coefficient: number];

export function termsByRow(lp: Lp): Term[][] {
  const rows = lp.rowNames.map((): Term[] => []);
  for (let j = 0; j < lp.columnNames.length; j++) {
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++)
      if (lp.entryValues[k] !== 0) rows[lp.entryRows[k]].push([j, lp.entryValues[k]]);
  }
  return rows;
}

export function rowActivities(lp: Lp, values: ArrayLike<number>): Float64Array {
  const { starts, entryRows, entryValues } = lp;
  const activities = new Float64Array(lp.rowNames.length);
  for (let j = 0; j < lp.columnNames.length; j++) {
    const value = values[j];
    if (value === 0) continue;
    for (let k = starts[j]; k < starts[j + 1]; k++) activities[entryRows[k]] += entryValues[k] * value;
  }
  return activities;
}

/** `cost − Aᵀ·duals`: the change in the objective for each unit that a column is pushed up. */
export function reducedCosts(lp: Lp, duals: ArrayLike<number>): Float64Array {
  const { starts, entryRows, entryValues } = lp;
  const reduced = lp.cost.slice();
  for (let j = 0; j < reduced.length; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) reduced[j] -= entryValues[k] * duals[entryRows[k]];
  }
  return reduced;
}

export function objectiveAt(lp: Lp, values: ArrayLike<number>): number {
  let objective = lp.offset;
  for (let j = 0; j < lp.cost.length; j++) objective += lp.cost[j] * values[j];
  return objective;
}
