import { clamp } from '../../../model/numbers.ts';
import { type Site, survey } from '../iterate.ts';
import type { Excursion, Memory } from '../memory.ts';
import type { Move, NextMove } from '../next-move.ts';
import { isFeasible, type Policy, startingMemory } from '../policy.ts';
import { restartPoint } from '../start.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import { figure, locallyInfeasible, stalled } from '../termination/endings.ts';
import { infeasibility } from '../termination/residuals.ts';
import { against, departure } from './excursion.ts';

/** Fresh starts before a model is called infeasible: as many as cost about this many rows in all. */
const RESTART_ROWS = 4000;
const FEWEST_RESTARTS = 2;
const MOST_RESTARTS = 12;
/** The step bound at a point that is known to be an optimum, in sizes. */
const HOME_RADIUS = 0.01;
/** An excursion starts with these shares of the usual step bound and penalty, or its factors fall straight back. */
const AWAY_RADIUS = 0.25;
const AWAY_PENALTY = 0.1;

/** No step helps. An infeasible point may be a trap that another start avoids, so it is not believed at once. */
export function stuck(frame: Frame, policy: Policy, failure?: string): NextMove {
  const { layout, site, memory } = frame;
  if (memory.excursion?.deadline !== undefined) return goHome(frame, policy);
  if (isFeasible(frame, policy)) return stalled(frame, failure);
  const restarts = memory.restarts + 1;
  const limit = clamp(Math.floor(RESTART_ROWS / site.rows.length), FEWEST_RESTARTS, MOST_RESTARTS);
  const { value, worst } = infeasibility(layout.problem, site.point, site.rows);
  const miss = `${worst} is missed by ${figure(value)}`;
  const fresh = restarts <= limit && restartPoint(layout, site.point, policy.seed, restarts);
  if (!fresh) return locallyInfeasible(frame, miss);
  return {
    site: fresh,
    memory: { ...startingMemory(layout, fresh, policy), restarts, hasRay: memory.hasRay },
    reason: `${miss} and no step helps, so start again elsewhere (${restarts} of ${limit})`,
  };
}

/** From a feasible and stationary point: an excursion, or the way back from one that did no better. */
export function detour(frame: Frame, duals: Float64Array, policy: Policy): Move | undefined {
  const last = frame.memory.excursion;
  if (last?.deadline !== undefined && against(frame, last.objective) < 0) return goHome(frame, policy);
  const away = !policy.isSeededStart && departure(frame, duals, policy);
  if (!away) return undefined;
  const { site, excursion, unseen } = away;
  const fresh = memoryAt(site, frame, policy);
  return {
    site,
    memory: {
      ...fresh,
      radius: AWAY_RADIUS * fresh.radius,
      penalty: AWAY_PENALTY * fresh.penalty,
      excursion,
    },
    reason: `stationary, but factors at their bounds hide ${unseen}: move them off and look again`,
  };
}

/** Back to the optimum that an excursion left. */
export function goHome(frame: Frame, policy: Policy): Move {
  const { layout, memory } = frame;
  const { deadline: _, ...excursion } = memory.excursion as Excursion;
  const site = survey(layout.problem, excursion.home) as Site;
  const { penalty, objective } = excursion;
  return {
    site,
    memory: { ...memoryAt(site, frame, policy), radius: HOME_RADIUS, penalty, excursion },
    reason: `nothing better lay that way, so back to the optimum of ${figure(objective)}`,
  };
}

/** All is forgotten but the level ground that has been searched already. */
function memoryAt(site: Site, { layout, memory }: Frame, policy: Policy): Memory {
  const { plateauMoves, plateauLevel } = memory;
  return { ...startingMemory(layout, site, policy), plateauMoves, plateauLevel };
}
