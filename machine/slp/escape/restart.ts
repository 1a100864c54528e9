import { clamp } from '../../../model/numbers.ts';
import { randomStream } from '../../random.ts';
import type { Iterate } from '../iterate.ts';
import type { Position } from '../position.ts';
import { seededStart, startNear } from '../start.ts';

/** An infeasible point that no step improves may be a trap that another start avoids. */
export function restartsAllowed({ iterate, options }: Position): number {
  const { enabled, rowBudget, fewest, most } = options.restart;
  return enabled ? clamp(Math.floor(rowBudget / iterate.rows.length), fewest, most) : 0;
}

/** The k-th point to try: by turns ever further from the iterate, and anywhere. */
export function restartPoint(
  { formulation, iterate, options, run }: Position,
  k: number,
): Iterate | undefined {
  const { firstDistance, freeDoublings, restartsPerDoubling, reachGrowth } = options.restart;
  if (k % 2 === 0) return seededStart(formulation, run.seed, -k, reachGrowth ** k);
  const distance = firstDistance * 2 ** Math.min(k, freeDoublings + k / restartsPerDoubling);
  return startNear(formulation, iterate.point, distance, randomStream(run.seed, k));
}
