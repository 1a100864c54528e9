import { clamp } from '../../../model/numbers.ts';
import { randomStream } from '../../random.ts';
import { initialMemory } from '../initial-memory.ts';
import type { Iterate } from '../iterate.ts';
import type { Move } from '../move.ts';
import { seededStart, startNear } from '../start.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { worstViolation } from '../termination/endings.ts';

/** An infeasible point that no step improves may be a trap that another start avoids. */
export function restart(subproblem: Subproblem): Move | undefined {
  const { formulation, iterate, memory } = subproblem;
  const { enabled, rowBudget, fewest, most } = subproblem.options.restart;
  const restarts = memory.restarts + 1;
  const limit = clamp(Math.floor(rowBudget / iterate.rows.length), fewest, most);
  const next = enabled && restarts <= limit && restartPoint(subproblem, restarts);
  if (!next) return undefined;
  return {
    iterate: next,
    memory: { ...initialMemory(formulation, next), restarts, hasRay: memory.hasRay },
    reason: `${worstViolation(subproblem)} and no step helps, so start again elsewhere (${restarts} of ${limit})`,
  };
}

/** The k-th point to try: by turns ever further from the iterate, and anywhere. */
function restartPoint({ formulation, iterate, options, run }: Subproblem, k: number): Iterate | undefined {
  if (k % 2 === 0) return seededStart(formulation, run.seed, -k);
  const { firstDistance, freeDoublings, restartsPerDoubling } = options.restart;
  const distance = firstDistance * 2 ** Math.min(k, freeDoublings + k / restartsPerDoubling);
  return startNear(formulation, iterate.point, distance, randomStream(run.seed, k));
}
