import type { Basis, LpOptimum } from '../../../model/lp/lp.ts';
import { type Proposal, propose } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { ActiveSetQp } from './qp/active-set.ts';
import { dualSimplex } from './qp/dual-simplex.ts';
import type { WorkingSet } from './qp/working-set.ts';
import type { QuadraticModel } from './quadratic-model.ts';

export interface NewtonStep {
  readonly model: QuadraticModel;
  /** Where the step ended, and the model's gradient there. */
  readonly set: WorkingSet;
  readonly gradient: Float64Array;
  readonly proposal: Proposal;
}

/** Goes down the quadratic model, from `share` of the way to the LP's vertex and in the LP's basis. */
export function newtonStep(
  subproblem: Subproblem,
  model: QuadraticModel,
  optimum: LpOptimum,
  { share, tolerance }: { readonly share: number; readonly tolerance: number },
): NewtonStep {
  const set = model.vertex(optimum, optimum.basis as Basis);
  dualSimplex(set, model.quadratic.cost, model.slope, model.iterationLimit);
  if (share < 1) model.shorten(set, share);
  model.retireIdleSlacks(set);
  let qp = new ActiveSetQp(set, model.quadratic, tolerance);
  let prices = qp.solve(model.iterationLimit);
  set.holdAll();
  if (model.retireIdleSlacks(set)) {
    qp = new ActiveSetQp(set, model.quadratic, tolerance);
    prices = qp.solve(model.iterationLimit);
  }
  const point = model.pointOf(set);
  const multipliers = prices.map((price, i) => price * subproblem.memory.rowWeights[i]);
  const proposal = propose(subproblem, point, multipliers, model.curvatureTo(point));
  return { model, set, gradient: qp.gradient, proposal };
}
