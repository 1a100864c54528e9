import type { Evaluation } from '../../../model/algebraic/problem.ts';
import { allFinite } from '../../linalg/vectors.ts';
import { evaluateIterate, type Iterate, weightedViolation } from '../iterate.ts';
import type { Proposal } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** A proposal held against the true model, by the ℓ1 merit function: the objective plus penalised violations. */
export interface Trial {
  readonly proposal: Proposal;
  /** The proposal's point, after any correction. */
  readonly point: Float64Array;
  readonly isCascaded?: boolean;
  /** Absent where the model has no value. */
  readonly evaluation?: Evaluation;
  /** The merit function's penalty on a unit violation of each row. */
  readonly rowPenalties: Float64Array;
  readonly predictedReduction: number;
  /** -Infinity where the model has no value. */
  readonly actualReduction: number;
  /** The share of the predicted reduction that came true. */
  readonly reductionRatio: number;
  /** Reductions below this are rounding error. */
  readonly noise: number;
  /** The longest move, as a fraction of that variable's bound on the whole step. */
  readonly length: number;
}

export function predictReduction(
  { formulation: { problem }, iterate }: Subproblem,
  proposal: Proposal,
  rowPenalties: Float64Array,
): number {
  const before = weightedViolation(problem, iterate.rows, rowPenalties);
  return before - weightedViolation(problem, proposal.predictedRows, rowPenalties) - proposal.predictedRise;
}

export function evaluateTrial(
  subproblem: Subproblem,
  proposal: Proposal,
  rowPenalties: Float64Array,
  point = proposal.point,
): Trial {
  const { formulation, iterate } = subproblem;
  const { problem, sign } = formulation;
  const evaluation = problem.evaluate(point);
  // The merit is the stated model's, whatever the step makes of the auxiliaries.
  const judged = problem.settle ? problem.evaluate(problem.settle(point)) : evaluation;
  const isDefined = Number.isFinite(judged.objective) && allFinite(judged.rows);
  const fall = sign * (iterate.objective - judged.objective);
  const relief =
    weightedViolation(problem, iterate.rows, rowPenalties) -
    weightedViolation(problem, judged.rows, rowPenalties);
  const reductions = {
    predictedReduction: predictReduction(subproblem, proposal, rowPenalties),
    actualReduction: isDefined ? fall + relief : -Infinity,
    noise: meritNoise(subproblem, rowPenalties),
  };
  return {
    proposal,
    point,
    evaluation: isDefined ? evaluation : undefined,
    rowPenalties,
    ...reductions,
    reductionRatio: ratioOf(subproblem, reductions),
    length: lengthOf(subproblem, proposal),
  };
}

function meritNoise({ iterate, options }: Subproblem, rowPenalties: Float64Array): number {
  let magnitude = Math.abs(iterate.objective) + iterate.slope;
  for (let i = 0; i < rowPenalties.length; i++) magnitude += rowPenalties[i] * iterate.rowSlopes[i];
  return options.acceptance.noise * Number.EPSILON * magnitude;
}

function ratioOf(
  { options }: Subproblem,
  {
    actualReduction,
    predictedReduction,
    noise,
  }: Pick<Trial, 'actualReduction' | 'predictedReduction' | 'noise'>,
): number {
  // The merit function cannot judge a step that promises less than its noise, but the slopes may still gain.
  if (predictedReduction <= noise && Math.abs(actualReduction) <= options.acceptance.noiseDoubt * noise)
    return 1;
  return (actualReduction + noise) / (Math.max(0, predictedReduction) + noise || Number.MIN_VALUE);
}

function lengthOf({ formulation, iterate, memory, stepBound }: Subproblem, { point }: Proposal): number {
  const { nonlinearVariables } = formulation;
  let longest = 0;
  for (let k = 0; k < nonlinearVariables.length; k++) {
    const j = nonlinearVariables[k];
    longest = Math.max(longest, Math.abs(point[j] - iterate.point[j]) / stepBound[k]);
  }
  return longest * memory.lpShare;
}

const iterates = new WeakMap<Trial, Iterate | undefined>();

/** The trial's point with its slopes. Undefined where the model has no value or no slope. */
export function trialIterate({ formulation }: Subproblem, trial: Trial): Iterate | undefined {
  if (!iterates.has(trial))
    iterates.set(trial, trial.evaluation && evaluateIterate(formulation, trial.point));
  return iterates.get(trial);
}
