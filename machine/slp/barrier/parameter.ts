import { largestMagnitude } from '../../linalg/vectors.ts';
import { type BarrierProblem, type Position, type Slopes, withRowTerms } from './barrier-problem.ts';
import type { BarrierMemory } from './memory.ts';

function totalMagnitude(vector: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < vector.length; k++) sum += Math.abs(vector[k]);
  return sum;
}

/** The barrier parameter for the next step: it falls each time that its own problem is nearly solved. */
export function nextMu(
  { layout, options }: BarrierProblem,
  { gaps, residuals }: Position,
  { gradient, jacobian }: Slopes,
  memory: BarrierMemory,
): number {
  const { multipliers, boundMultipliers } = memory;
  const { bounded, sides } = layout;
  const reduced = withRowTerms(layout, gradient, jacobian, multipliers);
  let least = Infinity;
  let most = 0;
  for (let b = 0; b < gaps.length; b++) {
    reduced[bounded[b]] -= sides[b] * boundMultipliers[b];
    least = Math.min(least, gaps[b] * boundMultipliers[b]);
    most = Math.max(most, gaps[b] * boundMultipliers[b]);
  }
  const mean =
    (totalMagnitude(multipliers) + totalMagnitude(boundMultipliers)) /
    (multipliers.length + gaps.length || 1);
  const unit = Math.max(1, mean / options.largeMultiplier);
  const error = Math.max(largestMagnitude(reduced) / unit, largestMagnitude(residuals));
  const isSolved = (mu: number): boolean =>
    Math.max(error, (most - mu) / unit, (mu - least) / unit) <=
    Math.max(options.centred * mu, options.errorFloor);
  const smallest = options.smallestMu * memory.objectiveScale;
  const { mu } = memory;
  return isSolved(mu)
    ? Math.max(
        smallest,
        Math.min(options.muFall * mu, Math.max(mu ** options.muPower, options.steepestMuFall * mu)),
      )
    : mu;
}
