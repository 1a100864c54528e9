import type { Problem } from '../../../model/algebraic/problem.ts';

/** A linear row with one variable that is not fixed. It is that variable's bound, and no longer a row. */
export interface SingletonRow {
  readonly row: number;
  readonly variable: number;
  readonly coefficient: number;
  /** The bounds that it set. Neither is present if the variable had tighter ones already. */
  readonly lower?: number;
  readonly upper?: number;
}

export interface Reduction {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** In the order that they were found, since one may fix a variable of the next. */
  readonly singletons: readonly SingletonRow[];
}

/** A row that would make its variable's bounds cross is left as it is, for propagation or the LP to judge. */
export function reduceSingletons(problem: Problem): Reduction {
  const { rowLower, rowUpper, nonlinearRow, starts, entryRows } = problem;
  const { linear } = problem.expressions;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const singletons: SingletonRow[] = [];
  const looseCounts = new Int32Array(rowLower.length);
  for (let j = 0; j < lower.length; j++) {
    if (lower[j] !== upper[j]) for (let e = starts[j]; e < starts[j + 1]; e++) looseCounts[entryRows[e]]++;
  }
  const queue = [...looseCounts.keys()].filter((row) => looseCounts[row] === 1);
  for (const row of queue) {
    if (nonlinearRow[row] || looseCounts[row] !== 1) continue;
    let [rest, variable, coefficient] = [linear.constants[row], -1, 0];
    for (let k = linear.starts[row]; k < linear.starts[row + 1]; k++) {
      const j = linear.variables[k];
      if (lower[j] === upper[j]) rest += linear.coefficients[k] * lower[j];
      else [variable, coefficient] = [j, linear.coefficients[k]];
    }
    const ends = [rowLower[row], rowUpper[row]].map((limit) => (limit - rest) / coefficient + 0);
    const [least, most] = coefficient > 0 ? ends : ends.toReversed();
    if (!(Math.max(least, lower[variable]) <= Math.min(most, upper[variable]))) continue;
    const bounds = {
      ...(least > lower[variable] && { lower: least }),
      ...(most < upper[variable] && { upper: most }),
    };
    singletons.push({ row, variable, coefficient, ...bounds });
    lower[variable] = bounds.lower ?? lower[variable];
    upper[variable] = bounds.upper ?? upper[variable];
    if (lower[variable] !== upper[variable]) continue;
    for (let e = starts[variable]; e < starts[variable + 1]; e++)
      if (--looseCounts[entryRows[e]] === 1) queue.push(entryRows[e]);
  }
  return { lower, upper, singletons };
}
