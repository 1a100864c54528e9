import { shapeByReversals } from './reversals.ts';
import { IN_SIZES, type RadiusUpdate, radiusByRatio } from './trust-region.ts';

/** One radius, and a factor on it for each variable, as in penalty SLP. */
export const perVariable: RadiusUpdate = {
  ...IN_SIZES,
  afterAccepted: (subproblem, trial) => ({
    radius: radiusByRatio(subproblem, trial),
    ...shapeByReversals(subproblem, trial.proposal.point, subproblem.options.radius),
  }),
};
