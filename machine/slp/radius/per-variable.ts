import type { Trial } from '../acceptance/merit-function.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { IN_SIZES, type RadiusUpdate, radiusByRatio, type TrustRegion } from './trust-region.ts';

/** Narrows the bound of a variable that turns back, and widens that of one that presses on against it. */
export function shapeByReversals(
  { formulation, iterate, memory, options, stepBound }: Subproblem,
  { proposal }: Trial,
): Pick<TrustRegion, 'shape' | 'heading'> {
  const { stillMove, fullMove, narrowestShare, afterReversal, widening } = options.radius;
  const shape = memory.shape.slice();
  const heading = memory.heading.slice();
  formulation.nonlinearVariables.forEach((j, k) => {
    const move = ((proposal.point[j] - iterate.point[j]) * memory.lpShare) / stepBound[k];
    if (Math.abs(move) < stillMove) return;
    if (move * heading[k] < 0) shape[k] = Math.max(narrowestShare, shape[k] * afterReversal);
    else if (Math.abs(move) > fullMove) shape[k] = Math.min(1, shape[k] * widening);
    heading[k] = Math.sign(move);
  });
  return { shape, heading };
}

/** One radius, and a factor on it for each variable, as in penalty SLP. */
export const perVariable: RadiusUpdate = {
  ...IN_SIZES,
  afterAccepted: (subproblem, trial) => ({
    radius: radiusByRatio(subproblem, trial),
    ...shapeByReversals(subproblem, trial),
  }),
};
