import type { Basis, LpOptimum } from '../../../model/lp/lp.ts';
import { type Proposal, propose } from '../acceptance/merit-function.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import { Descent } from './qp/descent.ts';
import { restore } from './qp/dual-simplex.ts';
import type { WorkingSet } from './qp/working-set.ts';
import type { StepModel } from './quadratic-model.ts';

export interface NewtonStep {
  readonly model: StepModel;
  /** Where the descent ended, and the model's gradient there. */
  readonly set: WorkingSet;
  readonly gradient: Float64Array;
  readonly proposal: Proposal;
}

/** Goes down the quadratic model, from `share` of the way to the LP's vertex and in the LP's basis. */
export function newtonStep(
  frame: Frame,
  model: StepModel,
  optimum: LpOptimum,
  { share, tolerance }: { readonly share: number; readonly tolerance: number },
): NewtonStep {
  const set = model.vertex(optimum, optimum.basis as Basis);
  restore(set, model.quadratic.cost, model.slope, model.moveLimit);
  if (share < 1) model.shorten(set, share);
  model.retireIdleSlacks(set);
  let descent = new Descent(set, model.quadratic, tolerance);
  let prices = descent.run(model.moveLimit);
  set.holdAll();
  if (model.retireIdleSlacks(set)) {
    descent = new Descent(set, model.quadratic, tolerance);
    prices = descent.run(model.moveLimit);
  }
  const point = model.pointOf(set);
  const multipliers = prices.map((price, i) => price * frame.memory.rowWeights[i]);
  const proposal = propose(frame, point, multipliers, model.curvatureTo(point));
  return { model, set, gradient: descent.gradient, proposal };
}
