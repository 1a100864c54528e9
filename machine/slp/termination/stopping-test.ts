import type { LpOptimum } from '../../../model/lp/lp.ts';
import { siteOf, type Trial } from '../acceptance/merit-function.ts';
import { pastInflection } from '../escape/inflection.ts';
import { afterPlateau, plateauMove } from '../escape/plateau.ts';
import { detour } from '../escape/restart.ts';
import type { Move } from '../next-move.ts';
import type { Policy } from '../policy.ts';
import { type Frame, type LpScales, modelDuals } from '../subproblem/subproblem.ts';
import { firstOrderResidual, infeasibility, type Residual } from './residuals.ts';

/** How near the frame's point is to being an optimum. */
export interface Assessment {
  readonly stationarity: Residual;
  /** The duals that show it, in the model's own units and sense. */
  readonly duals: Float64Array;
  /** A move that is due although the point is feasible and stationary. */
  readonly onward?: Move;
  /** That move's trial, if it is a step and not a fresh start. */
  readonly plateau?: Trial;
}

/** `scales` are those that the LP was made with: on a branch to another rule, not the frame's. */
export function assess(
  frame: Frame,
  optimum: LpOptimum,
  scales: LpScales,
  trial: Trial,
  policy: Policy,
): Assessment {
  const { layout, site, memory } = frame;
  const { strategy, feasibilityTolerance, stationarityTolerance } = policy;
  const isFeasible = infeasibility(layout.problem, site.point, site.rows).value <= feasibilityTolerance;
  const judged = (duals: Float64Array): Assessment => ({
    duals,
    stationarity: memory.hasRay
      ? { value: 1 }
      : firstOrderResidual(layout, site, duals, memory.objectiveUnit),
  });

  // Any duals that leave no residual are a proof. The LP's can be poor where its vertex is degenerate.
  let best = judged(modelDuals(layout, scales, optimum.duals));
  if (isFeasible && site.rows.length > 0) {
    const others = [
      trial.proposal.multipliers.map((multiplier) => layout.sign * multiplier + 0),
      new Float64Array(site.rows.length),
      ...(memory.excursion ? [memory.excursion.duals] : []),
    ];
    for (const duals of others) {
      if (best.stationarity.value <= stationarityTolerance) break;
      const other = judged(duals);
      if (other.stationarity.value < best.stationarity.value) best = other;
    }
  }
  if (!strategy.isSecondOrder) return best;

  // A saddle has no slope either, but the Newton step finds the way down from it.
  const gain =
    (trial.actualReduction - trial.noise) / Math.max(memory.objectiveUnit, Math.abs(site.objective));
  if (gain > best.stationarity.value && siteOf(frame, trial))
    best = { ...best, stationarity: { value: gain } };
  if (!isFeasible || best.stationarity.value > stationarityTolerance) return best;
  const beyond = pastInflection(frame, trial, policy);
  if (beyond)
    return {
      ...best,
      plateau: beyond,
      onward: afterPlateau(frame, beyond, 'the ground falls away further on'),
    };
  const multipliers = best.duals.map((dual) => layout.sign * dual);
  const plateau = plateauMove(frame, optimum, multipliers);
  return {
    ...best,
    plateau,
    onward: plateau
      ? afterPlateau(frame, plateau, 'on level ground: look from elsewhere on it')
      : detour(frame, best.duals, policy),
  };
}
