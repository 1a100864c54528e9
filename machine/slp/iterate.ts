import type { Linearisation, Problem } from '../../model/algebraic/problem.ts';
import { clamp } from '../../model/numbers.ts';
import { allFinite, excess } from '../linalg/vectors.ts';
import type { Formulation } from './formulation.ts';

/** A point inside the variables' bounds at which the model has finite values and slopes. */
export interface Iterate extends Linearisation {
  readonly problem: Problem;
  readonly point: Float64Array;
  /** Each variable's unit of length here. */
  readonly sizes: Float64Array;
  /** The most that the objective changes, to first order, when one variable moves by its size. */
  readonly slope: number;
  /** The same for each row. */
  readonly rowSlopes: Float64Array;
  /** The largest term of each row's linearisation, which sets its rounding error. */
  readonly rowTerms: Float64Array;
}

/** A variable's unit of length: a share of its range if that is narrow, and otherwise its own magnitude. */
export function sizeOf(
  { problem, options: { size }, units }: Formulation,
  j: number,
  value: number,
  unit = units.variables[j],
): number {
  const range = problem.upper[j] - problem.lower[j];
  if (range <= unit) return Math.max(range, size.smallest * unit);
  const magnitude = Math.max(
    Math.abs(value),
    range < size.widestRange * unit ? size.largestFromRange * unit : unit,
  );
  return clamp(size.rangeShare * range, unit, magnitude);
}

export function insideBounds({ lower, upper }: Problem, point: Float64Array): Float64Array {
  for (let j = 0; j < point.length; j++) {
    if (point[j] < lower[j] || point[j] > upper[j]) return point.map((x, k) => clamp(x, lower[k], upper[k]));
  }
  return point;
}

/** Undefined where a value or a slope is not finite. */
export function evaluateIterate(formulation: Formulation, given: Float64Array): Iterate | undefined {
  const { problem } = formulation;
  const point = problem.settle?.(given) ?? given;
  const { objective, rows, gradient, jacobian } = problem.differentiate(point);
  if (!Number.isFinite(objective) || !allFinite(rows)) return undefined;
  const { lower, upper, starts, entryRows } = problem;
  const sizes = new Float64Array(point.length);
  const rowSlopes = new Float64Array(rows.length);
  const rowTerms = new Float64Array(rows.length);
  let slope = 0;
  for (let j = 0; j < point.length; j++) {
    const size = sizeOf(formulation, j, point[j]);
    sizes[j] = size;
    if (lower[j] === upper[j]) {
      // A fixed variable's slopes do not matter, and may be infinite, as a root's is at zero.
      if (!Number.isFinite(gradient[j])) gradient[j] = 0;
      for (let e = starts[j]; e < starts[j + 1]; e++) if (!Number.isFinite(jacobian[e])) jacobian[e] = 0;
      continue;
    }
    slope = Math.max(slope, Math.abs(gradient[j]) * size);
    for (let e = starts[j]; e < starts[j + 1]; e++)
      rowTerms[entryRows[e]] = Math.max(rowTerms[entryRows[e]], Math.abs(jacobian[e] * point[j]));
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      rowSlopes[entryRows[e]] = Math.max(rowSlopes[entryRows[e]], Math.abs(jacobian[e]) * size);
    }
  }
  if (!Number.isFinite(slope) || !allFinite(rowSlopes)) return undefined;
  return { problem, point, objective, rows, gradient, jacobian, sizes, slope, rowSlopes, rowTerms };
}

/** The rows' values at `point`, as the iterate's linearisation has them. */
export function predictRows(
  { starts, entryRows }: Problem,
  iterate: Iterate,
  point: Float64Array,
): Float64Array {
  const { jacobian } = iterate;
  const change = new Float64Array(iterate.rows.length);
  for (let j = 0; j < point.length; j++) {
    const move = point[j] - iterate.point[j];
    if (move !== 0)
      for (let e = starts[j]; e < starts[j + 1]; e++) change[entryRows[e]] += jacobian[e] * move;
  }
  for (let i = 0; i < change.length; i++) change[i] += iterate.rows[i];
  return change;
}

/** The sum over rows of `weights` times the amount by which each is violated. */
export function weightedViolation(problem: Problem, rows: Float64Array, weights: Float64Array): number {
  const { rowLower, rowUpper } = problem;
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += weights[i] * excess(rows[i], rowLower[i], rowUpper[i]);
  return sum;
}

/** The largest of the terms in that sum. */
export function largestViolation({ problem, rows }: Iterate, weights: Float64Array): number {
  const { rowLower, rowUpper } = problem;
  return rows.reduce(
    (most, level, i) => Math.max(most, weights[i] * excess(level, rowLower[i], rowUpper[i])),
    0,
  );
}
