import type { LpOptimum } from '../../../model/lp/lp.ts';
import {
  type Proposal,
  partWay,
  propose,
  siteOf,
  type Trial,
  tryPoint,
} from '../acceptance/merit-function.ts';
import { meritCharges } from '../penalty/update.ts';
import { type Frame, modelDuals } from '../subproblem/subproblem.ts';

/** A step that ends on the edge of a function's domain, as log x does at zero, goes this share of the way. */
export const SHORT_OF_EDGE = 0.9;

/** The LP's own answer. */
export function lpProposal(frame: Frame, { values, duals }: LpOptimum): Proposal {
  const multipliers = modelDuals(frame.layout, frame, duals);
  for (let i = 0; i < multipliers.length; i++) multipliers[i] *= frame.layout.sign;
  return propose(frame, values.slice(0, frame.site.point.length), multipliers);
}

/** The step of the first-order rules. */
export function lpStep(frame: Frame, optimum: LpOptimum): Trial {
  const proposal = lpProposal(frame, optimum);
  const charges = meritCharges(frame, proposal);
  const trial = tryPoint(frame, proposal, charges);
  if (siteOf(frame, trial)) return trial;
  const shorter = propose(frame, partWay(frame, proposal.point, SHORT_OF_EDGE), proposal.multipliers);
  return tryPoint(frame, shorter, charges);
}
