import { clamp } from '../../model/numbers.ts';
import { excess } from '../linalg/vectors.ts';
import { randomStream } from '../random.ts';
import type { Layout } from './formulation.ts';
import type { Site } from './iterate.ts';

/** A row keeps its weight until its slope has drifted by this factor, so that the merit function holds still. */
const DRIFT = 16;
const FLATTEST_ROW = 1e-3;
/** The LP is in the model's own units wherever its numbers lie in these ranges. */
const LP_ROW_SLOPES = [2 ** -4, 2 ** 16] as const;
const LP_OBJECTIVE_SLOPES = [1, 2 ** 20] as const;
/** Below this the solver would take a linear variable's entry for zero. */
const SMALLEST_LP_ROW_SCALE = 2 ** -32;
const LARGEST_LP_PENALTY = 2 ** 30;

/** Scaling by a power of two changes no digit. */
function powerOfTwo(value: number): number {
  return 2 ** clamp(Math.round(Math.log2(value)), -900, 900);
}

/** For each row, the weight that makes its slope about 1. */
export function weighRows({ problem }: Layout, site: Site, previous?: Float64Array): Float64Array {
  let weights = previous ?? new Float64Array(site.rows.length);
  for (let i = 0; i < weights.length; i++) {
    const miss = excess(site.rows[i], problem.rowLower[i], problem.rowUpper[i]);
    const slope = Math.max(site.rowSlopes[i], miss, FLATTEST_ROW);
    if (slope * weights[i] <= DRIFT && slope * weights[i] >= 1 / DRIFT) continue;
    if (weights === previous) weights = previous.slice();
    weights[i] = powerOfTwo(1 / slope);
  }
  return weights;
}

/** How much the objective changes over a step of one size. Curvature counts, since a start may be flat. */
export function objectiveSpan({ problem, curved }: Layout, site: Site): number {
  if (site.slope >= 1 || !problem.nonlinearObjective) return site.slope;
  const random = randomStream(0);
  const probe = new Float64Array(site.point.length);
  const bent = new Float64Array(site.point.length);
  for (const j of curved) probe[j] = site.sizes[j] * (random() - 0.5);
  problem.hessian(site.point, 1, new Float64Array(site.rows.length))(probe, bent);
  let span = site.slope;
  for (const j of curved)
    if (Number.isFinite(bent[j])) span = Math.max(span, Math.abs(bent[j]) * site.sizes[j]);
  return span;
}

/** What the LP multiplies a non-linear row by. */
export function lpRowScale(weight: number): number {
  return Math.max(SMALLEST_LP_ROW_SCALE, clamp(1 / weight, ...LP_ROW_SLOPES) * weight);
}

/** What the LP multiplies the objective by, since a solver's tolerances are absolute. */
export function lpObjectiveScale(slope: number, penalty: number): number {
  const scale = slope > 0 ? clamp(slope, ...LP_OBJECTIVE_SLOPES) / slope : 1;
  return powerOfTwo(penalty > 0 ? Math.min(scale, LARGEST_LP_PENALTY / penalty) : scale);
}
