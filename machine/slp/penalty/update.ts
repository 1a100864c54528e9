import { clamp } from '../../../model/numbers.ts';
import { type Iterate, weightedViolation } from '../iterate.ts';
import type { Options } from '../options.ts';
import type { Position } from '../position.ts';
import { isLinearlyFeasible, type Proposal } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { largestMultiplier } from './row-penalties.ts';

export function initialPenalty({ penalty }: Options, objectiveSpan: number, rowCount: number): number {
  return (
    penalty.initial * objectiveSpan * clamp((rowCount / penalty.smallModel) ** 2, 1, penalty.largeModelFactor)
  );
}

function ceilingAt({ options, memory }: Position, iterate: Iterate): number {
  return options.penalty.ceiling * Math.max(iterate.slope, memory.objectiveUnit);
}

/** No higher than before, once the penalty is at its ceiling. */
export function raisedPenalty(position: Position, factor: number): number {
  const { penalty } = position.memory;
  return Math.max(penalty, Math.min(factor * penalty, ceilingAt(position, position.iterate)));
}

/** The weighted violation at the iterate, and that which the proposal predicts. */
export function violationsOf(subproblem: Subproblem, proposal: Proposal): [before: number, after: number] {
  const { formulation, iterate, memory } = subproblem;
  return [
    weightedViolation(formulation.problem, iterate.rows, memory.rowWeights),
    weightedViolation(formulation.problem, proposal.predictedRows, memory.rowWeights),
  ];
}

/** Raises the penalty while the objective holds the step back from the rows, and lowers one that is idle. */
export function nextPenalty(subproblem: Subproblem, proposal: Proposal): number {
  const { iterate, memory } = subproblem;
  const { penalty } = memory;
  const { leastMultiplier, surplus, steepestFall, leastRelief, steering, growth } =
    subproblem.options.penalty;
  if (isLinearlyFeasible(subproblem, proposal)) {
    const least = leastMultiplier * memory.objectiveUnit;
    const needed = Math.max(largestMultiplier(subproblem, proposal), iterate.slope, least);
    return penalty > surplus * needed
      ? Math.max(surplus * needed, penalty / steepestFall)
      : Math.max(penalty, iterate.slope);
  }
  const [before, after] = violationsOf(subproblem, proposal);
  const relief = before - after;
  const isLedByRows =
    relief > leastRelief * before && penalty * relief > steering * Math.abs(proposal.predictedRise);
  return isLedByRows ? penalty : raisedPenalty(subproblem, growth);
}

/**
 * The penalty at `next`, while rows are still unmet. It keeps pace with the objective's slope, which would
 * otherwise outrun it on the way to a pole outside the feasible region.
 */
export function carriedPenalty(subproblem: Subproblem, penalty: number, next: Iterate): number {
  const growth = next.slope / Math.max(subproblem.iterate.slope, subproblem.memory.objectiveUnit);
  return Math.min(penalty * Math.max(1, growth), ceilingAt(subproblem, next));
}
