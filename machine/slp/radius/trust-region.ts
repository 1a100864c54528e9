import { clamp } from '../../../model/numbers.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';
import type { Memory } from '../memory.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

export type TrustRegion = Pick<Memory, 'radius' | 'lpShare' | 'shape' | 'heading'>;

/** How the trust region, a box around the non-linear variables, follows the steps. */
export interface RadiusUpdate {
  initialShape(formulation: Formulation, iterate: Iterate): Float64Array;
  /** How far the LP may move each non-linear variable. */
  stepBounds(formulation: Formulation, iterate: Iterate, region: TrustRegion): Float64Array;
  afterAccepted(subproblem: Subproblem, trial: Trial): Partial<TrustRegion>;
}

/** A box that is measured in each variable's size at the iterate. */
export const IN_SIZES: Omit<RadiusUpdate, 'afterAccepted'> = {
  initialShape: ({ nonlinearVariables }) => new Float64Array(nonlinearVariables.length).fill(1),
  stepBounds: ({ nonlinearVariables }, { sizes }, { radius, lpShare, shape }) =>
    shape.map((factor, k) => radius * lpShare * factor * sizes[nonlinearVariables[k]]),
};

/** The classical update, by the ratio of the actual reduction to the predicted one. */
export function radiusByRatio(
  { memory: { radius }, options }: Subproblem,
  { reductionRatio, length }: Trial,
): number {
  const { poorRatio, goodRatio, shortestPoor, afterPoor, widening, largest } = options.radius;
  if (reductionRatio < poorRatio) return radius * clamp(length, shortestPoor, 1) * afterPoor;
  if (!(reductionRatio > goodRatio)) return radius;
  return clamp(widening * length * radius, radius, Math.max(radius, largest));
}

/** The LP keeps its own radius, if that still fits inside. */
export function afterRejected(
  { memory, options }: Subproblem,
  { length }: Trial,
): Pick<TrustRegion, 'radius' | 'lpShare'> {
  const radius =
    options.radius.afterRejected * memory.radius * clamp(length, options.radius.shortestRejected, 1);
  return { radius, lpShare: Math.min(1, (memory.lpShare * memory.radius) / radius) };
}
