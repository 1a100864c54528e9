import type { Lp, LpOptimum } from './lp.ts';

/** Powers of two, so that a change of units rounds nothing. */
export interface Units {
  /** What each row is multiplied by. */
  readonly rows: Float64Array;
  /** The size of one new unit of each column, in the old. */
  readonly columns: Float64Array;
  /** What the objective is multiplied by. */
  readonly objective: number;
}

/** Between these sizes, the absolute tolerances of LP solvers mean what they are meant to. */
const PLAIN = { least: 1e-3, most: 1e5 };

/** Whether all of an LP's numbers are of moderate size. */
export function isWellScaled(lp: Lp): boolean {
  for (const numbers of [lp.entryValues, lp.cost, lp.rowLower, lp.rowUpper, lp.columnLower, lp.columnUpper]) {
    for (let k = 0; k < numbers.length; k++) {
      const size = Math.abs(numbers[k]);
      if (size < PLAIN.least ? size > 0 : size > PLAIN.most && size < Infinity) return false;
    }
  }
  return true;
}

export function givenUnits({ rowNames, columnNames }: Lp): Units {
  const ones = ({ length }: readonly string[]): Float64Array => new Float64Array(length).fill(1);
  return { rows: ones(rowNames), columns: ones(columnNames), objective: 1 };
}

/** The values and duals of an LP that was solved `inUnits`, in its own. */
export function fromUnits(
  { values, duals }: Pick<LpOptimum, 'values' | 'duals'>,
  { rows, columns, objective }: Units,
): Pick<LpOptimum, 'values' | 'duals'> {
  return {
    values: values.map((value, j) => value * columns[j]),
    duals: duals.map((dual, i) => (dual * rows[i]) / objective),
  };
}

export function inUnits(lp: Lp, { rows, columns, objective }: Units): Lp {
  const entryValues = lp.entryValues.slice();
  columns.forEach((unit, j) => {
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) entryValues[k] *= rows[lp.entryRows[k]] * unit;
  });
  return {
    ...lp,
    offset: lp.offset * objective,
    cost: lp.cost.map((cost, j) => cost * columns[j] * objective),
    columnLower: lp.columnLower.map((bound, j) => bound / columns[j]),
    columnUpper: lp.columnUpper.map((bound, j) => bound / columns[j]),
    rowLower: lp.rowLower.map((limit, i) => limit * rows[i]),
    rowUpper: lp.rowUpper.map((limit, i) => limit * rows[i]),
    entryValues,
  };
}
