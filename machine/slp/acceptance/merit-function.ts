import type { Evaluation } from '../../../model/algebraic/problem.ts';
import { allFinite } from '../../linalg/vectors.ts';
import { insideBounds, predictRows, type Site, survey, weightedViolation } from '../iterate.ts';
import type { Frame } from '../subproblem/subproblem.ts';

/** Rounding error in the merit function, in units of the last place. Long sums with cancellation have this much. */
const NOISE = 300;
/** How far out that estimate may be. */
const DOUBT = 100;

/** Where a model of the problem says to go, and what it expects there. */
export interface Proposal {
  readonly point: Float64Array;
  /** The rows at that point, linearised. */
  readonly predictedRows: Float64Array;
  /** The rise in the objective, as one to be minimised. */
  readonly predictedRise: number;
  /** For each row, in the sense of minimisation. */
  readonly multipliers: Float64Array;
  /** Whether the model was the quadratic one, and not the LP alone. */
  readonly isSecondOrder: boolean;
}

/** A proposal held against the true model. */
export interface Trial {
  readonly proposal: Proposal;
  /** The proposal's point, after any correction. */
  readonly point: Float64Array;
  /** Absent where the model has no value. */
  readonly evaluation?: Evaluation;
  /** What the merit function charges for a unit miss of each row. */
  readonly charges: Float64Array;
  readonly predictedReduction: number;
  /** -Infinity where the model has no value. */
  readonly actualReduction: number;
  /** Reductions below this are rounding error. */
  readonly noise: number;
  /** The longest move, as a fraction of that variable's bound on the whole step. */
  readonly reach: number;
}

/** The linear model's view of `point`. `curvature` is the quadratic term, if the model has one. */
export function propose(
  frame: Frame,
  given: Float64Array,
  multipliers: Float64Array,
  curvature?: number,
): Proposal {
  const { layout, site, memory } = frame;
  const point = insideBounds(layout.problem, given);
  let rise = 0;
  for (let j = 0; j < point.length; j++) rise += site.gradient[j] * (point[j] - site.point[j]);
  return {
    point,
    predictedRows: predictRows(layout.problem, site, point),
    predictedRise: (memory.hasRay ? 0 : layout.sign * rise) + (curvature ?? 0),
    isSecondOrder: curvature !== undefined,
    multipliers,
  };
}

export function predictedReduction(frame: Frame, proposal: Proposal, charges: Float64Array): number {
  const { problem } = frame.layout;
  const before = weightedViolation(problem, frame.site.rows, charges);
  return before - weightedViolation(problem, proposal.predictedRows, charges) - proposal.predictedRise;
}

/** Holds `point` against the ℓ1 merit function: the objective, plus a charge for each row that is missed. */
export function tryPoint(
  frame: Frame,
  proposal: Proposal,
  charges: Float64Array,
  point = proposal.point,
): Trial {
  const { layout, site, memory, stepBound } = frame;
  const { problem, curved, sign } = layout;
  const evaluation = problem.evaluate(point);
  // The merit is the stated model's, whatever the step makes of the auxiliaries.
  const judged = problem.settle ? problem.evaluate(problem.settle(point)) : evaluation;
  const isDefined = Number.isFinite(judged.objective) && allFinite(judged.rows);
  const fall = memory.hasRay ? 0 : sign * (site.objective - judged.objective);
  const relief =
    weightedViolation(problem, site.rows, charges) - weightedViolation(problem, judged.rows, charges);
  let magnitude = Math.abs(site.objective) + site.slope;
  for (let i = 0; i < charges.length; i++) magnitude += charges[i] * site.rowSlopes[i];
  let reach = 0;
  for (let k = 0; k < curved.length; k++) {
    reach = Math.max(reach, Math.abs(proposal.point[curved[k]] - site.point[curved[k]]) / stepBound[k]);
  }
  return {
    proposal,
    point,
    evaluation: isDefined ? evaluation : undefined,
    charges,
    predictedReduction: predictedReduction(frame, proposal, charges),
    actualReduction: isDefined ? fall + relief : -Infinity,
    noise: NOISE * Number.EPSILON * magnitude,
    reach: reach * memory.lpShare,
  };
}

/** The share of the predicted reduction that came true. */
export function agreement({ actualReduction, predictedReduction, noise }: Trial): number {
  // The merit function cannot judge a step that promises less than its noise, but the slopes may still gain.
  if (predictedReduction <= noise && Math.abs(actualReduction) <= DOUBT * noise) return 1;
  return (actualReduction + noise) / (Math.max(0, predictedReduction) + noise || Number.MIN_VALUE);
}

const sites = new WeakMap<Trial, Site | undefined>();

/** Undefined where the model has no value or no slope. */
export function siteOf({ layout }: Frame, trial: Trial): Site | undefined {
  if (!sites.has(trial)) sites.set(trial, trial.evaluation && survey(layout.problem, trial.point));
  return sites.get(trial);
}

/** The point `fraction` of the way from the frame's own to `point`. */
export function partWay({ site }: Frame, point: Float64Array, fraction: number): Float64Array {
  return site.point.map((from, j) => from + fraction * (point[j] - from));
}
