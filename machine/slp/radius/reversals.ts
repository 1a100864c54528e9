import { clamp } from '../../../model/numbers.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import type { TrustRegion } from './trust-region.ts';

type Reversals = Readonly<Record<'afterReversal' | 'widening' | 'narrowestShare' | 'widestShare', number>>;

/** Narrows the bound of a variable that turns back, and widens that of one that presses on against it. */
export function shapeByReversals(
  { formulation, iterate, memory, options, stepBound }: Subproblem,
  point: Float64Array,
  { afterReversal, widening, narrowestShare, widestShare }: Reversals,
): Pick<TrustRegion, 'shape' | 'heading'> {
  const { stillMove, fullMove } = options.radius;
  const shape = memory.shape.slice();
  const heading = memory.heading.slice();
  formulation.nonlinearVariables.forEach((j, k) => {
    const move = ((point[j] - iterate.point[j]) * memory.lpShare) / stepBound[k];
    if (Math.abs(move) < stillMove) return;
    const factor = move * heading[k] < 0 ? afterReversal : Math.abs(move) > fullMove ? widening : 1;
    shape[k] = clamp(shape[k] * factor, narrowestShare, widestShare);
    heading[k] = Math.sign(move);
  });
  return { shape, heading };
}
