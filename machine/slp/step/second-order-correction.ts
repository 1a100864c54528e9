import { evaluateTrial, type Trial } from '../acceptance/merit-function.ts';
import { predictRows, weightedViolation } from '../iterate.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import type { NewtonStep } from './newton-step.ts';
import { dualSimplex } from './qp/dual-simplex.ts';

/**
 * Tries a step, and pulls it back onto the rows that it was meant to meet, using its own basis again.
 * Without this the merit function refuses good steps along a curved row (the Maratos effect).
 */
export function correctedTrial(
  subproblem: Subproblem,
  { model, set, gradient, proposal }: NewtonStep,
  rowPenalties: Float64Array,
): Trial {
  const { formulation, iterate, memory } = subproblem;
  const { problem, nonlinearRows } = formulation;
  const { most, room, shareOfGain, shareOfObjective } = subproblem.options.correction;
  const intended = weightedViolation(problem, proposal.predictedRows, rowPenalties);
  let best = evaluateTrial(subproblem, proposal, rowPenalties);
  const negligible =
    best.noise +
    Math.min(shareOfGain * Math.abs(best.predictedReduction), shareOfObjective * memory.objectiveUnit);
  model.boundSteps(room);
  let costs: Float64Array | undefined;
  for (let k = 0, latest = best; k < most && latest.evaluation && nonlinearRows.length > 0; k++) {
    const { rows } = latest.evaluation;
    if (weightedViolation(problem, rows, rowPenalties) - intended <= negligible) break;
    const predicted = predictRows(problem, iterate, latest.point);
    for (const i of nonlinearRows) model.boundRow(i, iterate.rows[i] + rows[i] - predicted[i], set);
    costs ??= model.withRowPenalties(gradient, rowPenalties);
    if (!dualSimplex(set, costs, model.slope, model.iterationLimit)) break;
    latest = evaluateTrial(subproblem, proposal, rowPenalties, model.pointOf(set));
    if (latest.actualReduction > best.actualReduction) best = latest;
    else if (k > 0) break;
  }
  return best;
}
