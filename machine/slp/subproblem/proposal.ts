import type { LpOptimum } from '../../../model/lp/lp.ts';
import { excess } from '../../linalg/vectors.ts';
import { insideBounds, predictRows } from '../iterate.ts';
import { modelDuals, type Subproblem } from './subproblem.ts';

/** Where a local model of the problem says to go, and what it predicts there. */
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

/** The linear model's view of `point`. `curvature` is the quadratic term, if the model has one. */
export function propose(
  { formulation: { problem, sign }, iterate }: Subproblem,
  given: Float64Array,
  multipliers: Float64Array,
  curvature?: number,
): Proposal {
  const point = insideBounds(problem, given);
  let rise = 0;
  for (let j = 0; j < point.length; j++) rise += iterate.gradient[j] * (point[j] - iterate.point[j]);
  return {
    point,
    predictedRows: predictRows(problem, iterate, point),
    predictedRise: sign * rise + (curvature ?? 0),
    isSecondOrder: curvature !== undefined,
    multipliers,
  };
}

/** The LP's own answer. */
export function lpProposal(subproblem: Subproblem, { values, duals }: LpOptimum): Proposal {
  const { formulation, iterate } = subproblem;
  const multipliers = modelDuals(formulation, subproblem, duals);
  for (let i = 0; i < multipliers.length; i++) multipliers[i] *= formulation.sign;
  return propose(subproblem, values.slice(0, iterate.point.length), multipliers);
}

/** The point `fraction` of the way from the iterate to `point`. */
export function partWay({ iterate }: Subproblem, point: Float64Array, fraction: number): Float64Array {
  return iterate.point.map((from, j) => from + fraction * (point[j] - from));
}

/** Whether the proposal meets every linearised row. */
export function isLinearlyFeasible(subproblem: Subproblem, { predictedRows }: Proposal): boolean {
  const { formulation, memory, options, run } = subproblem;
  const { rowLower, rowUpper } = formulation.problem;
  const { metViolation, shareOfTolerance } = options.penalty;
  for (let i = 0; i < predictedRows.length; i++) {
    const violation = excess(predictedRows[i], rowLower[i], rowUpper[i]);
    if (
      violation * memory.rowWeights[i] > metViolation &&
      violation > shareOfTolerance * run.feasibilityTolerance * Math.min(1, formulation.units.rows[i])
    )
      return false;
  }
  return true;
}
