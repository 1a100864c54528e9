import { clamp } from '../../model/numbers.ts';
import { excess } from '../linalg/vectors.ts';
import { randomStream } from '../random.ts';
import type { Formulation } from './formulation.ts';
import type { Iterate } from './iterate.ts';
import type { Options } from './options.ts';

/** Scaling by a power of two changes no digit. The exponent stays clear of overflow. */
export function powerOfTwo(value: number): number {
  return 2 ** clamp(Math.round(Math.log2(value)), -900, 900);
}

/** For each row, the weight that makes its slope about 1. */
export function weighRows(formulation: Formulation, iterate: Iterate, previous?: Float64Array): Float64Array {
  const { rowLower, rowUpper } = formulation.problem;
  const { drift, flattestRow } = formulation.options.scaling;
  let weights = previous ?? new Float64Array(iterate.rows.length);
  for (let i = 0; i < weights.length; i++) {
    const violation = excess(iterate.rows[i], rowLower[i], rowUpper[i]);
    const slope = Math.max(iterate.rowSlopes[i], violation, flattestRow * formulation.units.rows[i]);
    if (slope * weights[i] <= drift && slope * weights[i] >= 1 / drift) continue;
    if (weights === previous) weights = previous.slice();
    weights[i] = powerOfTwo(1 / slope);
  }
  return weights;
}

/** How much the objective changes over a step of one size. Curvature counts, since a start may be flat. */
export function objectiveSpan({ problem, nonlinearVariables }: Formulation, iterate: Iterate): number {
  if (iterate.slope >= 1 || !problem.nonlinearObjective) return iterate.slope;
  const random = randomStream(0);
  const probe = new Float64Array(iterate.point.length);
  const product = new Float64Array(iterate.point.length);
  for (const j of nonlinearVariables) probe[j] = iterate.sizes[j] * (random() - 0.5);
  problem.hessian(iterate.point, 1, new Float64Array(iterate.rows.length))(probe, product);
  let span = iterate.slope;
  for (const j of nonlinearVariables)
    if (Number.isFinite(product[j])) span = Math.max(span, Math.abs(product[j]) * iterate.sizes[j]);
  return span;
}

/** What the LP multiplies a non-linear row by. */
export function lpRowScale({ scaling }: Options, weight: number): number {
  const slope = clamp(1 / weight, scaling.flattestLpRow, scaling.steepestLpRow);
  return Math.max(scaling.smallestLpRowScale, slope * weight);
}

/** What the LP multiplies the objective by, since a solver's tolerances are absolute. */
export function lpObjectiveScale({ scaling }: Options, slope: number, penalty: number): number {
  const scale =
    slope > 0 ? clamp(slope, scaling.flattestLpObjective, scaling.steepestLpObjective) / slope : 1;
  return powerOfTwo(penalty > 0 ? Math.min(scale, scaling.largestLpPenalty / penalty) : scale);
}
