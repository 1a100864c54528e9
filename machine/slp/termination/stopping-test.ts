import type { LpOptimum } from '../../../model/lp/lp.ts';
import type { Position } from '../position.ts';
import type { Proposal } from '../subproblem/proposal.ts';
import { type LpScales, modelDuals } from '../subproblem/subproblem.ts';
import { firstOrderResidual, infeasibility, type Residual, type Violation } from './residuals.ts';

/** How near the iterate is to meeting the first-order (KKT) conditions. */
export interface Optimality {
  readonly stationarity: Residual;
  /** The duals that show it, in the model's own units and sense. */
  readonly duals: Float64Array;
}

export function violationAt(position: Position, iterate = position.iterate): Violation {
  return infeasibility(position.formulation, iterate);
}

export function isFeasible(position: Position, iterate = position.iterate): boolean {
  return violationAt(position, iterate).value <= position.run.feasibilityTolerance;
}

export function isStationary({ run }: Position, { stationarity }: Optimality): boolean {
  return stationarity.value <= run.stationarityTolerance;
}

/** `scales` are those that the LP was made with: on a branch to another rule, not those of the position. */
export function testOptimality(
  position: Position,
  optimum: LpOptimum,
  scales: LpScales,
  proposal?: Proposal,
): Optimality {
  const { formulation, iterate, memory } = position;
  const judged = (duals: Float64Array): Optimality => ({
    duals,
    stationarity: firstOrderResidual(formulation, iterate, duals, memory.objectiveUnit),
  });
  let best = judged(modelDuals(formulation, scales, optimum.duals));
  if (iterate.rows.length === 0 || !isFeasible(position)) return best;

  // Any duals that leave no residual are a proof. The LP's can be poor where its vertex is degenerate.
  const others = [
    ...(proposal ? [proposal.multipliers.map((multiplier) => formulation.sign * multiplier + 0)] : []),
    new Float64Array(iterate.rows.length),
    ...(memory.excursion ? [memory.excursion.duals] : []),
  ];
  for (const duals of others) {
    if (isStationary(position, best)) break;
    const other = judged(duals);
    if (other.stationarity.value < best.stationarity.value) best = other;
  }
  return best;
}

/** What a change in the objective is measured against. */
export function objectiveMagnitude({ memory, iterate }: Position, objective = iterate.objective): number {
  return Math.max(memory.objectiveUnit, Math.abs(objective));
}

/** 1 if `objective` is clearly better than `other`, -1 if it is clearly worse, and otherwise 0. */
export function compareObjectives(position: Position, objective: number, other: number): number {
  const gain = position.formulation.sign * (other - objective);
  const margin = position.options.termination.sameObjective * objectiveMagnitude(position, objective);
  return Math.abs(gain) <= margin ? 0 : Math.sign(gain);
}
