import { excess } from '../../linalg/vectors.ts';
import { randomStream } from '../../random.ts';
import { type Trial, trialIterate } from '../acceptance/merit-function.ts';
import type { Iterate } from '../iterate.ts';
import { meritPenalties } from '../penalty/row-penalties.ts';
import { newtonStep } from '../step/newton-step.ts';
import { QuadraticModel } from '../step/quadratic-model.ts';
import { correctedTrial } from '../step/second-order-correction.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { infeasibility } from '../termination/residuals.ts';
import { objectiveMagnitude } from '../termination/stopping-test.ts';
import type { EscapeStrategy, StationaryPoint } from './escape.ts';
import { isNewLevel, stepAway } from './step-away.ts';

/**
 * A move that costs nothing and yet changes the slopes. An empty pool is the usual case: its quality is
 * free to be anything, and at another quality it may pay to fill it.
 */
export const crossPlateau: EscapeStrategy = (point) => {
  const trial = isWorthSearching(point) ? levelStep(point) : undefined;
  return trial && stepAway(point.subproblem, trial, 'on level ground: look from elsewhere on it');
};

function isWorthSearching({ subproblem, optimum }: StationaryPoint): boolean {
  const { formulation, iterate, memory, options } = subproblem;
  const hasObjective = iterate.slope > 0 || formulation.problem.nonlinearObjective;
  if (!optimum.basis || !hasObjective || formulation.nonlinearVariables.length === 0) return false;
  const hasReturned = memory.excursion?.point.every((value, j) => value === iterate.point[j]);
  return !hasReturned && (memory.plateauMoves < options.plateau.moves || isNewLevel(subproblem));
}

function levelStep(point: StationaryPoint): Trial | undefined {
  const { subproblem } = point;
  const { formulation, memory, run } = subproblem;
  const { wideRadius, narrowRadius, shortestMove, level, clearGain, feasible } = subproblem.options.plateau;
  const magnitude = objectiveMagnitude(subproblem);
  const random = randomStream(run.seed, run.iteration, memory.plateauMoves);
  for (const radius of [wideRadius, narrowRadius]) {
    const trial = tiltedStep(point, radius, random);
    if (trial.length * radius < shortestMove) return undefined;
    const next = trial.actualReduction >= -level * magnitude ? trialIterate(subproblem, trial) : undefined;
    if (!next) continue;
    if (trial.actualReduction > clearGain * magnitude) return trial;
    if (infeasibility(formulation, next).value > feasible) continue;
    return changesSlopes(subproblem, next) ? trial : undefined;
  }
  return undefined;
}

/** The Newton step within `radius`, on an objective that is tilted at random and away from the bounds. */
function tiltedStep(
  { subproblem, optimum, duals }: StationaryPoint,
  radius: number,
  random: () => number,
): Trial {
  const { formulation, iterate, memory, options } = subproblem;
  const { problem, nonlinearVariables, sign } = formulation;
  const tilt = options.plateau.tilt * Math.max(iterate.slope, memory.objectiveUnit);
  const stepBound = Float64Array.from(nonlinearVariables, (j) => radius * iterate.sizes[j]);
  const wide = { ...subproblem, stepBound, memory: { ...memory, radius, lpShare: 1 } };
  const multipliers = duals.map((dual) => sign * dual);
  const model = new QuadraticModel(wide, multipliers);
  for (const j of nonlinearVariables) {
    const away = iterate.point[j] <= problem.lower[j] ? -1 : iterate.point[j] >= problem.upper[j] ? 1 : 0;
    model.quadratic.cost[j] += tilt * (away === 0 ? 2 * random() - 1 : away * random());
  }
  const newton = newtonStep(wide, model, optimum, { share: 1, tolerance: options.plateau.forcing * tilt });
  return correctedTrial(wide, newton, meritPenalties(wide, newton.proposal));
}

/** Whether the objective, or a row that is at a bound, looks different from `next`. */
function changesSlopes({ formulation, iterate, memory, options }: Subproblem, next: Iterate): boolean {
  const { starts, entryRows, rowLower, rowUpper } = formulation.problem;
  const { slopeChange, feasible } = options.plateau;
  return formulation.nonlinearVariables.some((j) => {
    const change = Math.abs(next.gradient[j] - iterate.gradient[j]) * iterate.sizes[j];
    if (change > slopeChange * Math.max(iterate.slope, memory.objectiveUnit)) return true;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const i = entryRows[e];
      const margin = feasible / memory.rowWeights[i];
      const isActive = excess(iterate.rows[i], rowLower[i] + margin, rowUpper[i] - margin) > 0;
      const rowChange =
        Math.abs(next.jacobian[e] - iterate.jacobian[e]) * iterate.sizes[j] * memory.rowWeights[i];
      if (isActive && rowChange > slopeChange) return true;
    }
    return false;
  });
}
