import { clamp } from '../../../model/numbers.ts';
import { evaluateTrial, type Trial, trialIterate } from '../acceptance/merit-function.ts';
import type { Position } from '../position.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/**
 * The point with each defined variable worked out from its own row, and not from the row's linearisation.
 * One Newton step does it, since such a row is as a rule linear in the variable that it defines.
 */
export function definedPoint(
  { formulation, iterate, memory, options }: Position,
  given: Float64Array,
): Float64Array {
  const { problem, definitions } = formulation;
  const point = given.slice();
  for (const level of definitions.slice(0, options.cascade.levels)) {
    const { rows, jacobian } = problem.differentiate(point);
    for (const { row, variable: j, entry } of level) {
      const value = point[j] - (rows[row] - problem.rowLower[row]) / jacobian[entry];
      const slope = Math.abs(jacobian[entry]) * iterate.sizes[j] * memory.rowWeights[row];
      if (slope > options.cascade.leastSlope && Number.isFinite(value))
        point[j] = clamp(value, problem.lower[j], problem.upper[j]);
    }
  }
  return point;
}

/** Undefined if there is nothing to cascade, or the model has no value at the result. */
export function cascaded(subproblem: Subproblem, trial: Trial): Trial | undefined {
  if (subproblem.formulation.definitions.length === 0 || !trial.evaluation) return undefined;
  const point = definedPoint(subproblem, trial.point);
  const other = { ...evaluateTrial(subproblem, trial.proposal, trial.rowPenalties, point), isCascaded: true };
  return trialIterate(subproblem, other) && other;
}

/** For a step that gained less than it promised: the cascaded one, if the merit function prefers that. */
export function cascadedIfBetter(subproblem: Subproblem, trial: Trial): Trial {
  const other = trial.reductionRatio < subproblem.options.cascade.belowRatio && cascaded(subproblem, trial);
  return other && other.actualReduction > trial.actualReduction + trial.noise ? other : trial;
}
