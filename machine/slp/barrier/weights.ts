import type { Linearisation } from '../../../model/algebraic/problem.ts';
import { clamp } from '../../../model/numbers.ts';
import { largestMagnitude } from '../../linalg/vectors.ts';
import {
  type BarrierProblem,
  costGradient,
  firstElastic,
  type PrimalPoint,
  withRowTerms,
} from './barrier-problem.ts';
import type { BarrierMemory } from './memory.ts';

/** Whether the problem for the present weights is solved well enough to go on to the next. */
function isCentred(
  problem: BarrierProblem,
  position: PrimalPoint,
  at: Linearisation,
  jacobian: Float64Array,
  { mu, penalty, multipliers, boundMultipliers }: BarrierMemory,
): boolean {
  const { layout, options } = problem;
  const { gaps, residuals } = position;
  const tolerance = Math.max(options.centred * mu, options.errorFloor);
  if (largestMagnitude(residuals) > tolerance) return false;
  const gradient = costGradient(problem, position, at, { mu: 0, penalty });
  const reduced = withRowTerms(layout, gradient, jacobian, multipliers);
  for (let b = 0; b < gaps.length; b++) {
    if (Math.abs(gaps[b] * boundMultipliers[b] - mu) > tolerance) return false;
    reduced[layout.bounded[b]] -= layout.sides[b] * boundMultipliers[b];
  }
  return largestMagnitude(reduced) <= tolerance;
}

/** The elastics' multipliers rise with their price, so that their reduced costs stay as they are. */
function withHigherPenalty({ layout, options }: BarrierProblem, memory: BarrierMemory): BarrierMemory {
  const penalty = memory.penalty * options.penaltyGrowth;
  const boundMultipliers = memory.boundMultipliers.map((multiplier, b) =>
    layout.bounded[b] < firstElastic(layout) ? multiplier : multiplier + penalty - memory.penalty,
  );
  return { ...memory, penalty, boundMultipliers, filter: new Float64Array(0) };
}

/**
 * The memory with the weights for the next step. Once their problem is solved, the penalty rises if a row
 * is missed by more than the barrier accounts for, and otherwise the barrier parameter falls.
 */
export function reweighted(
  problem: BarrierProblem,
  position: PrimalPoint,
  at: Linearisation,
  jacobian: Float64Array,
  memory: BarrierMemory,
): BarrierMemory {
  const { layout, options } = problem;
  const isRunningOff = position.stretch > (options.runaway / 2) * memory.violationUnit;
  const isSolved = memory.idle >= options.patience || isCentred(problem, position, at, jacobian, memory);
  if (!isSolved && !isRunningOff) return memory;
  const isMissed = (multiplier: number, b: number): boolean =>
    layout.bounded[b] >= firstElastic(layout) && multiplier < options.missedRow * memory.penalty;
  if (memory.boundMultipliers.some(isMissed)) return withHigherPenalty(problem, memory);
  if (!isSolved) return memory;
  const fallen = clamp(
    memory.mu ** options.muPower,
    options.steepestMuFall * memory.mu,
    options.muFall * memory.mu,
  );
  const mu = Math.max(fallen, options.smallestMu * memory.objectiveScale);
  return mu < memory.mu ? { ...memory, mu, filter: new Float64Array(0) } : memory;
}
