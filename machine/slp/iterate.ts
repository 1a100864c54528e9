import type { Linearisation, Problem } from '../../model/algebraic/problem.ts';
import { clamp } from '../../model/numbers.ts';
import { allFinite, excess } from '../linalg/vectors.ts';

/** A point inside the variables' bounds at which the model has finite values and slopes. */
export interface Site extends Linearisation {
  readonly point: Float64Array;
  /** Each variable's unit of length here. */
  readonly sizes: Float64Array;
  /** The most that the objective changes, to first order, when one variable moves by its size. */
  readonly slope: number;
  /** The same for each row. */
  readonly rowSlopes: Float64Array;
}

const RANGE_SHARE = 0.25;
/** A wide range says less of a variable's size than a narrow one, and one this wide says nothing. */
const LARGEST_FROM_RANGE = 100;
const WIDEST_RANGE = 1e9;
const SMALLEST_SIZE = 1e-6;

/** A variable's unit of length: a share of its range if that is narrow, and otherwise its own magnitude. */
export function sizeOf(value: number, lower: number, upper: number): number {
  const range = upper - lower;
  if (range <= 1) return Math.max(range, SMALLEST_SIZE);
  const magnitude = Math.max(Math.abs(value), range < WIDEST_RANGE ? LARGEST_FROM_RANGE : 1);
  return clamp(RANGE_SHARE * range, 1, magnitude);
}

export function insideBounds({ lower, upper }: Problem, point: Float64Array): Float64Array {
  for (let j = 0; j < point.length; j++) {
    if (point[j] < lower[j] || point[j] > upper[j]) return point.map((x, k) => clamp(x, lower[k], upper[k]));
  }
  return point;
}

/** Undefined where a value or a slope is not finite. */
export function survey(problem: Problem, given: Float64Array): Site | undefined {
  const point = problem.settle?.(given) ?? given;
  const { objective, rows, gradient, jacobian } = problem.differentiate(point);
  if (!Number.isFinite(objective) || !allFinite(rows)) return undefined;
  const { lower, upper, starts, entryRows } = problem;
  const sizes = new Float64Array(point.length);
  const rowSlopes = new Float64Array(rows.length);
  let slope = 0;
  for (let j = 0; j < point.length; j++) {
    const size = sizeOf(point[j], lower[j], upper[j]);
    sizes[j] = size;
    if (lower[j] === upper[j]) {
      // A fixed variable's slopes do not matter, and may be infinite, as a root's is at zero.
      if (!Number.isFinite(gradient[j])) gradient[j] = 0;
      for (let e = starts[j]; e < starts[j + 1]; e++) if (!Number.isFinite(jacobian[e])) jacobian[e] = 0;
      continue;
    }
    slope = Math.max(slope, Math.abs(gradient[j]) * size);
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      rowSlopes[entryRows[e]] = Math.max(rowSlopes[entryRows[e]], Math.abs(jacobian[e]) * size);
    }
  }
  if (!Number.isFinite(slope) || !allFinite(rowSlopes)) return undefined;
  return { point, objective, rows, gradient, jacobian, sizes, slope, rowSlopes };
}

/** The rows' values at `point`, as the site's linearisation has them. */
export function predictRows({ starts, entryRows }: Problem, site: Site, point: Float64Array): Float64Array {
  const { jacobian } = site;
  const change = new Float64Array(site.rows.length);
  for (let j = 0; j < point.length; j++) {
    const move = point[j] - site.point[j];
    if (move !== 0)
      for (let e = starts[j]; e < starts[j + 1]; e++) change[entryRows[e]] += jacobian[e] * move;
  }
  for (let i = 0; i < change.length; i++) change[i] += site.rows[i];
  return change;
}

/** The sum over rows of `weights` times the amount by which each is missed. */
export function weightedViolation(problem: Problem, rows: Float64Array, weights: Float64Array): number {
  const { rowLower, rowUpper } = problem;
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += weights[i] * excess(rows[i], rowLower[i], rowUpper[i]);
  return sum;
}
