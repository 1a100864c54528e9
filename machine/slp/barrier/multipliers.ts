import { clamp } from '../../../model/numbers.ts';
import type { Formulation } from '../formulation.ts';
import type { BarrierProblem, PrimalPoint } from './barrier-problem.ts';
import { layoutOf } from './layout.ts';
import type { BarrierMemory } from './memory.ts';

/** The rows' multipliers, times `factor`, for the model's own unscaled rows. */
export function modelMultipliers(
  formulation: Formulation,
  { rowScales, multipliers }: BarrierMemory,
  factor: number,
): Float64Array {
  const { rows } = layoutOf(formulation);
  const unscaled = new Float64Array(formulation.problem.rowNames.length);
  for (let i = 0; i < rows.length; i++) unscaled[rows[i]] = factor * rowScales[i] * multipliers[i] + 0;
  return unscaled;
}

/** The share of the way to a bound that one step may go. */
export const boundaryShare = ({ options }: BarrierProblem, mu: number): number =>
  Math.max(options.toBoundary, 1 - mu);

/** The bounds' multipliers go as far along their own Newton step as keeps them positive. */
export function nextBoundMultipliers(
  problem: BarrierProblem,
  { boundMultipliers: present, mu }: BarrierMemory,
  { gaps }: PrimalPoint,
  move: Float64Array,
  reached: PrimalPoint,
): Float64Array {
  const { bounded, sides } = problem.layout;
  const { multiplierSpread } = problem.options;
  const share = boundaryShare(problem, mu);
  const next = new Float64Array(gaps.length);
  let length = 1;
  for (let b = 0; b < gaps.length; b++) {
    next[b] = (mu - present[b] * sides[b] * move[bounded[b]]) / gaps[b] - present[b];
    if (-next[b] * length > share * present[b]) length = (share * present[b]) / -next[b];
  }
  for (let b = 0; b < gaps.length; b++) {
    const central = mu / reached.gaps[b];
    next[b] = clamp(present[b] + length * next[b], central / multiplierSpread, central * multiplierSpread);
  }
  return next;
}
