import type { LpOptimum } from '../../../model/lp/lp.ts';
import { excess } from '../../linalg/vectors.ts';
import { randomStream } from '../../random.ts';
import { siteOf, type Trial } from '../acceptance/merit-function.ts';
import type { Site } from '../iterate.ts';
import { checksumOf, type Memory } from '../memory.ts';
import type { Move } from '../next-move.ts';
import { meritCharges } from '../penalty/update.ts';
import { weighRows } from '../scaling.ts';
import { newtonStep } from '../step/newton-step.ts';
import { StepModel } from '../step/quadratic-model.ts';
import { corrected } from '../step/second-order-correction.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import { infeasibility } from '../termination/residuals.ts';
import { against } from './excursion.ts';

/** Level moves in a row, with no gain between them, before a stationary point is believed. */
const PLATEAU_MOVES = 4;
/** The random tilt that makes level directions run downhill, as a share of the objective's slope. */
const TILT = 1e-7;
/** The merit function counts as level within this share of the objective. */
const LEVEL = 1e-8;
/** The step bounds to try, and the shortest move that is worth making, in sizes. */
const RADII = [1, 0.1];
const SHORTEST_MOVE = 0.01;
/** The step bound to go on with. */
const NEXT_RADIUS = 0.1;

/**
 * From a stationary point, a move that costs nothing and yet changes the slopes. An empty pool is the
 * usual case: its quality is free to be anything, and at another quality it may pay to fill it.
 */
export function plateauMove(frame: Frame, optimum: LpOptimum, multipliers: Float64Array): Trial | undefined {
  const { layout, site, memory } = frame;
  const { problem, curved } = layout;
  const hasObjective = site.slope > 0 || problem.nonlinearObjective;
  if (!optimum.basis || !hasObjective || curved.length === 0) return undefined;
  const magnitude = Math.max(memory.objectiveUnit, Math.abs(site.objective));
  const isHome = memory.excursion?.home.every((value, j) => value === site.point[j]);
  if (isHome || (memory.plateauMoves >= PLATEAU_MOVES && !isNewLevel(frame))) return undefined;
  const tilt = TILT * Math.max(site.slope, memory.objectiveUnit);
  const random = randomStream(memory.plateauMoves, Math.round(1e6 * (site.objective % 1e3)));
  for (const radius of RADII) {
    const stepBound = Float64Array.from(curved, (j) => radius * site.sizes[j]);
    const wide = { ...frame, stepBound, memory: { ...memory, radius, lpShare: 1 } };
    const model = new StepModel(wide, multipliers);
    for (const j of curved) {
      const away = site.point[j] <= problem.lower[j] ? -1 : site.point[j] >= problem.upper[j] ? 1 : 0;
      model.quadratic.cost[j] += tilt * (away === 0 ? 2 * random() - 1 : away * random());
    }
    const newton = newtonStep(wide, model, optimum, { share: 1, tolerance: 1e-3 * tilt });
    const trial = corrected(wide, newton, meritCharges(wide, newton.proposal));
    if (trial.reach * radius < SHORTEST_MOVE) return undefined;
    const next = trial.actualReduction >= -LEVEL * magnitude ? siteOf(wide, trial) : undefined;
    if (!next) continue;
    if (trial.actualReduction > 1e-6 * magnitude) return trial;
    if (infeasibility(problem, next.point, next.rows).value > 1e-6) continue;
    return changesSlopes(frame, next) ? trial : undefined;
  }
  return undefined;
}

export function afterPlateau(frame: Frame, trial: Trial, objection: string): Move {
  const { layout, memory } = frame;
  const site = siteOf(frame, trial) as Site;
  const moved: Memory = {
    ...memory,
    checksum: checksumOf(site.point),
    radius: Math.max(memory.radius, NEXT_RADIUS),
    lpShare: Math.min(1, NEXT_RADIUS / memory.radius),
    rowWeights: weighRows(layout, site, memory.rowWeights),
    multipliers: undefined,
    idle: 0,
    ...(isNewLevel(frame)
      ? { plateauMoves: 1, plateauLevel: frame.site.objective }
      : { plateauMoves: memory.plateauMoves + 1 }),
  };
  return { site, memory: moved, step: 'accepted', reason: `stationary, but ${objection}` };
}

function isNewLevel(frame: Frame): boolean {
  return frame.memory.plateauLevel === undefined || against(frame, frame.memory.plateauLevel) > 0;
}

/** Whether the objective, or a row that is at a bound, looks different from `next`. */
function changesSlopes({ layout: { problem, curved }, site, memory }: Frame, next: Site): boolean {
  const { starts, entryRows, rowLower, rowUpper } = problem;
  const least = 1e-3;
  return curved.some((j) => {
    const change = Math.abs(next.gradient[j] - site.gradient[j]) * site.sizes[j];
    if (change > least * Math.max(site.slope, memory.objectiveUnit)) return true;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const i = entryRows[e];
      const margin = 1e-6 / memory.rowWeights[i];
      const isTight = excess(site.rows[i], rowLower[i] + margin, rowUpper[i] - margin) > 0;
      if (
        isTight &&
        Math.abs(next.jacobian[e] - site.jacobian[e]) * site.sizes[j] * memory.rowWeights[i] > least
      )
        return true;
    }
    return false;
  });
}
