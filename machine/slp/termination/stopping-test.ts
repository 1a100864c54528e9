import type { LpOptimum } from '../../../model/lp/lp.ts';
import type { Iterate } from '../iterate.ts';
import type { Proposal } from '../subproblem/proposal.ts';
import { type LpScales, modelDuals, type Subproblem } from '../subproblem/subproblem.ts';
import { firstOrderResidual, infeasibility, type Residual } from './residuals.ts';

/** How near the iterate is to meeting the first-order (KKT) conditions. */
export interface Optimality {
  readonly stationarity: Residual;
  /** The duals that show it, in the model's own units and sense. */
  readonly duals: Float64Array;
}

export function isFeasible(subproblem: Subproblem, { point, rows }: Iterate = subproblem.iterate): boolean {
  return (
    infeasibility(subproblem.formulation.problem, point, rows).value <= subproblem.run.feasibilityTolerance
  );
}

export function isStationary({ run }: Subproblem, { stationarity }: Optimality): boolean {
  return stationarity.value <= run.stationarityTolerance;
}

/** `scales` are those that the LP was made with: on a branch to another rule, not the subproblem's. */
export function testOptimality(
  subproblem: Subproblem,
  optimum: LpOptimum,
  scales: LpScales,
  { multipliers }: Proposal,
): Optimality {
  const { formulation, iterate, memory } = subproblem;
  const judged = (duals: Float64Array): Optimality => ({
    duals,
    stationarity: memory.hasRay
      ? { value: 1 }
      : firstOrderResidual(formulation, iterate, duals, memory.objectiveUnit),
  });
  let best = judged(modelDuals(formulation, scales, optimum.duals));
  if (iterate.rows.length === 0 || !isFeasible(subproblem)) return best;

  // Any duals that leave no residual are a proof. The LP's can be poor where its vertex is degenerate.
  const others = [
    multipliers.map((multiplier) => formulation.sign * multiplier + 0),
    new Float64Array(iterate.rows.length),
    ...(memory.excursion ? [memory.excursion.duals] : []),
  ];
  for (const duals of others) {
    if (isStationary(subproblem, best)) break;
    const other = judged(duals);
    if (other.stationarity.value < best.stationarity.value) best = other;
  }
  return best;
}

/** What a change in the objective is measured against. */
export function objectiveMagnitude({ memory, iterate }: Subproblem, objective = iterate.objective): number {
  return Math.max(memory.objectiveUnit, Math.abs(objective));
}

/** 1 if `objective` is clearly better than `other`, -1 if it is clearly worse, and otherwise 0. */
export function compareObjectives(subproblem: Subproblem, objective: number, other: number): number {
  const gain = subproblem.formulation.sign * (other - objective);
  const margin = subproblem.options.termination.sameObjective * objectiveMagnitude(subproblem, objective);
  return Math.abs(gain) <= margin ? 0 : Math.sign(gain);
}
