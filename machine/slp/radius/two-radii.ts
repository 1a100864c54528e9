import { shapeByReversals } from './reversals.ts';
import { IN_SIZES, type RadiusUpdate, radiusByRatio } from './trust-region.ts';

/** As in SLQP: an LP that looks no further than the Newton steps go finds the rows that are active nearby. */
export const twoRadii: RadiusUpdate = {
  ...IN_SIZES,
  afterAccepted(subproblem, trial) {
    const { memory, options } = subproblem;
    const { smallestLp, fullMove, widening } = options.radius;
    const radius = radiusByRatio(subproblem, trial);
    if (!trial.proposal.isSecondOrder)
      return { radius, lpShare: 1, ...shapeByReversals(subproblem, trial.proposal.point, options.radius) };
    const lpRadius = Math.max(trial.length * memory.radius, smallestLp);
    return {
      radius,
      lpShare: trial.length > fullMove ? 1 : Math.min(1, lpRadius / radius),
      shape: memory.shape.map((factor) => Math.min(1, widening * factor)),
    };
  },
};
