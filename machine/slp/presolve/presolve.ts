import type { Problem } from '../../../model/algebraic/problem.ts';
import type { Options } from '../options.ts';
import { conflictIn } from './conflict.ts';
import { propagate } from './propagation.ts';
import { reduceSingletons, type SingletonRow } from './singleton-rows.ts';
import type { Units } from './units.ts';

/** Presolve removes no variable and no row, so that names and positions stay those of the user's model. */
export interface Presolved {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The row that gave each bound, or -1 where it is the variable's own. */
  readonly lowerRow: Int32Array;
  readonly upperRow: Int32Array;
  readonly singletons: readonly SingletonRow[];
  /** Rows that cannot all be met. No bound is then changed. */
  readonly conflict?: readonly number[];
}

export function presolve(problem: Problem, units: Units, options: Options['presolve']): Presolved {
  const implied = propagate(problem, units, options);
  const [lowerRow, upperRow] = [problem.lower, problem.upper].map(({ length }) =>
    new Int32Array(length).fill(-1),
  );
  if (implied.emptyRow !== undefined) {
    const conflict = conflictIn(problem, implied, units, options);
    return { lower: problem.lower, upper: problem.upper, lowerRow, upperRow, singletons: [], conflict };
  }
  const { lower, upper, singletons } = reduceSingletons(problem);
  for (const singleton of singletons) {
    if (singleton.lower !== undefined) lowerRow[singleton.variable] = singleton.row;
    if (singleton.upper !== undefined) upperRow[singleton.variable] = singleton.row;
  }
  for (let j = 0; j < lower.length; j++) {
    // No feasible point is on a bound with this margin, so the duals need not be carried back from it.
    const outward = (bound: number): number => options.margin * Math.max(units.variables[j], Math.abs(bound));
    const [least, most] = [
      implied.lower[j] - outward(implied.lower[j]),
      implied.upper[j] + outward(implied.upper[j]),
    ];
    if (least > lower[j] && least < upper[j]) [lower[j], lowerRow[j]] = [least, implied.lowerRow[j]];
    if (most < upper[j] && most > lower[j]) [upper[j], upperRow[j]] = [most, implied.upperRow[j]];
  }
  return { lower, upper, lowerRow, upperRow, singletons };
}

/** `problem` may have variables and rows after those that were presolved. */
export function tightened(problem: Problem, presolved: Presolved): Problem {
  const [lower, upper, rowLower, rowUpper] = [
    problem.lower,
    problem.upper,
    problem.rowLower,
    problem.rowUpper,
  ].map((bounds) => bounds.slice());
  lower.set(presolved.lower);
  upper.set(presolved.upper);
  for (const { row } of presolved.singletons) [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  return { ...problem, lower, upper, rowLower, rowUpper };
}
