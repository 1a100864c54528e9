import type { LpOptimum } from '../../../model/lp/lp.ts';
import { scatter } from '../../linalg/vectors.ts';
import { evaluateTrial, predictReduction, type Trial, trialIterate } from '../acceptance/merit-function.ts';
import { lpPenalties, meritPenalties } from '../penalty/row-penalties.ts';
import { lpProposal, partWay, propose } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { lpStep } from './lp-step.ts';
import { newtonStep } from './newton-step.ts';
import { QuadraticModel } from './quadratic-model.ts';
import { correctedTrial } from './second-order-correction.ts';

/** While a large basis is still changing, another LP does more for the time than a Newton step would. */
function isNewtonPremature({ iterate, memory, options: { step } }: Subproblem, pivots: number): boolean {
  const rowCount = iterate.rows.length;
  const isChanging = pivots > step.settledShare * rowCount && pivots * rowCount > step.cheapWork;
  return isChanging && memory.radius * memory.lpShare >= step.shortRadius;
}

/**
 * The LP step, improved by Newton's method from the LP's own basis and corrected for the curvature of
 * the rows. It follows SLQP (Byrd, Gould, Nocedal and Waltz, 2004), but the Newton step pivots at a
 * bound where theirs stops.
 */
export function slqpStep(subproblem: Subproblem, optimum: LpOptimum, pivots: number): Trial {
  const { formulation, iterate, memory, options } = subproblem;
  const { proximity, fewVariables, forcingFew, forcingMany, shortOfDomain } = options.step;
  const count = formulation.nonlinearVariables.length;
  if (!optimum.basis || count === 0 || memory.hasBoundedSlacks || isNewtonPremature(subproblem, pivots))
    return lpStep(subproblem, optimum);

  const linear = lpProposal(subproblem, optimum);
  const multipliers =
    memory.multipliers && scatter(memory.multipliers, formulation.nonlinearRows, iterate.rows.length);
  const model = new QuadraticModel(subproblem, multipliers ?? linear.multipliers);

  // The Cauchy point is the best on the way to the LP's answer. Any step that does as well converges.
  const linearGain = Math.max(0, predictReduction(subproblem, linear, lpPenalties(subproblem)));
  const curvature = model.curvatureTo(linear.point);
  const cauchyShare = curvature > 0 ? Math.min(1, linearGain / (2 * curvature)) : 1;
  const cauchyGain = cauchyShare * (linearGain - cauchyShare * curvature);
  const objectiveGain = Math.max(Math.abs(linear.predictedRise), iterate.slope * memory.radius);
  const modestGain = Math.min(cauchyGain, objectiveGain || cauchyGain);
  model.proximity = (proximity * modestGain) / (count * memory.radius ** 2);

  const residual = Math.min(model.slope, linearGain / (memory.radius * memory.lpShare * count));
  const tolerance = (count <= fewVariables ? forcingFew : forcingMany) * residual;
  const newton = newtonStep(subproblem, model, optimum, { share: cauchyShare, tolerance });
  const { proposal } = newton;
  const rowPenalties = meritPenalties(subproblem, proposal);
  const trial = correctedTrial(subproblem, newton, rowPenalties);
  if (trial.evaluation && (trial.reductionRatio <= 0 || trialIterate(subproblem, trial))) return trial;
  const short = partWay(subproblem, proposal.point, shortOfDomain);
  const shorter = propose(subproblem, short, proposal.multipliers, model.curvatureTo(short));
  return evaluateTrial(subproblem, shorter, rowPenalties);
}
