import { weightedViolation } from '../iterate.ts';
import { isLinearlyFeasible, type Proposal } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** The LP's own cost for a unit violation of each row. */
export function lpPenalties({ memory: { rowWeights, penalty } }: Subproblem): Float64Array {
  return rowWeights.map((weight) => penalty * weight);
}

/**
 * The merit function's penalty on each row. A step that meets its rows would be the same under any
 * penalties above its multipliers, and low ones let longer steps through (Powell, 1978).
 */
export function meritPenalties(subproblem: Subproblem, proposal: Proposal): Float64Array {
  if (!isLinearlyFeasible(subproblem, proposal)) return lpPenalties(subproblem);
  const { formulation, iterate, memory } = subproblem;
  const { margin, leastShare } = subproblem.options.penalty;
  const { multipliers } = proposal;
  const floor =
    leastShare * (largestMultiplier(subproblem, proposal) || iterate.slope || memory.objectiveUnit);
  const ceilings = lpPenalties(subproblem);
  const penalties = memory.rowWeights.map((weight, i) =>
    Math.min(ceilings[i], Math.max(floor * weight, margin * Math.abs(multipliers[i]))),
  );
  memory.rowPenalties?.forEach((earlier, k) => {
    const i = formulation.nonlinearRows[k];
    penalties[i] = Math.max(penalties[i], Math.min((penalties[i] + earlier) / 2, ceilings[i]));
  });
  // Where the model is not convex, the multipliers alone may not pay for the rise in the objective.
  const relief = weightedViolation(formulation.problem, iterate.rows, penalties);
  const shortfall = (margin * proposal.predictedRise) / relief;
  if (!(shortfall > 1)) return penalties;
  return penalties.map((penalty, i) => Math.min(penalty * shortfall, Math.max(penalty, ceilings[i])));
}

/** In the units of the penalty. */
export function largestMultiplier({ memory: { rowWeights } }: Subproblem, { multipliers }: Proposal): number {
  let largest = 0;
  for (let i = 0; i < multipliers.length; i++)
    largest = Math.max(largest, Math.abs(multipliers[i]) / rowWeights[i]);
  return largest;
}
