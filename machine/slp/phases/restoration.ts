import type { LpOptimum } from '../../../model/lp/lp.ts';
import { identical } from '../../../model/values.ts';
import { excess } from '../../linalg/vectors.ts';
import { restartPoint, restartsAllowed } from '../escape/restart.ts';
import { initialMemory } from '../initial-memory.ts';
import { evaluateIterate, type Iterate, weightedViolation } from '../iterate.ts';
import type { Memory, Trap } from '../memory.ts';
import type { Move, Stop } from '../move.ts';
import { violationsOf } from '../penalty/update.ts';
import type { Position } from '../position.ts';
import { weighRows } from '../scaling.ts';
import { computeStep } from '../step/variants.ts';
import { lpProposal } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { noFeasiblePoint, pricedRows, worstViolation } from '../termination/infeasibility.ts';
import { isFeasible, violationAt } from '../termination/stopping-test.ts';
import { feasibilityProblem } from './feasibility-problem.ts';
import { type LpPhase, notTested } from './phase.ts';
import { takeOrReject, trustRegionSubproblem } from './trust-region-iteration.ts';

const onAllRows = feasibilityProblem(({ problem }) => problem);

/** Counts the iterations in a row that have left the iterate infeasible, and its violation much as it was. */
export function watchViolation(position: Position, move: Move): Move {
  const { memory, options, run } = position;
  const violation = violationAt(position, move.iterate).value;
  const { since = run.iteration, violation: level = Infinity } = memory.progress ?? {};
  if (violation <= run.feasibilityTolerance)
    return { ...move, memory: { ...move.memory, progress: undefined } };
  const hasFallen = violation < options.restoration.fall * level;
  const progress = hasFallen ? { since: run.iteration, violation } : { since, violation: level };
  return { ...move, memory: { ...move.memory, progress } };
}

export function isStagnant({ memory, options, run }: Position): boolean {
  return run.iteration - (memory.progress?.since ?? Infinity) >= options.restoration.patience;
}

/** With no objective, the penalty is only a unit. */
function memoryFor({ formulation, memory }: Position, iterate: Iterate): Memory {
  const { restarts, trap, hasRay, priorPenalty, restorations } = memory;
  const kept = { restarts, trap, hasRay, priorPenalty, restorations };
  return {
    ...initialMemory(formulation, iterate),
    ...kept,
    phase: 'restoration',
    penalty: 1,
    objectiveUnit: 1,
  };
}

export function enterRestoration(position: Position, cause: string): Move {
  const { formulation, iterate } = position;
  const { nonlinearRow, rowLower, rowUpper } = formulation.problem;
  const restorations = position.memory.restorations + 1;
  const memory = { ...memoryFor(position, iterate), priorPenalty: position.memory.penalty, restorations };
  const violatesLinearRow = iterate.rows.some(
    (level, i) =>
      !nonlinearRow[i] && excess(level, rowLower[i], rowUpper[i]) > position.run.feasibilityTolerance,
  );
  return violatesLinearRow && restorations === 1
    ? {
        iterate,
        memory: { ...memory, phase: 'linear rows' },
        reason: `${cause}, so try the linear rows alone`,
      }
    : { iterate, memory, reason: `${cause}, so minimise the violation alone` };
}

/** The trust-region method on the violation alone (Fletcher and Leyffer, 2002). */
export const restoration: LpPhase = {
  subproblem: (position) => trustRegionSubproblem(onAllRows(position)),

  conclude(position, { subproblem, optimum, pivots }) {
    if (isFeasible(position)) return { ...notTested(position), next: () => leave(position) };
    const trial = computeStep(subproblem, optimum, pivots);
    const next = (): Move | Stop => {
      const conflict = stationaryConflict(subproblem, optimum);
      const move = conflict || isStagnant(position) ? undefined : takeOrReject(subproblem, trial, 1);
      return !move || 'isStuck' in move ? whenTrapped(position, conflict) : watchViolation(subproblem, move);
    };
    return { ...notTested(position), trial, next };
  },
};

/** The penalty was too low to get here, so it goes on higher (Byrd, Nocedal and Waltz, 2008). */
function leave({ formulation, iterate, memory, options }: Position): Move {
  const fresh = initialMemory(formulation, iterate);
  const { penaltyGrowth, highestPenalty, radius } = options.restoration;
  const steered = Math.min(penaltyGrowth * (memory.priorPenalty ?? 0), highestPenalty * fresh.penalty);
  const { restarts, restorations, hasRay } = memory;
  // A ray that was seen far from here may have been the work of rounding, so it has to be seen again.
  const changes = hasRay ? { hasBoundedSlacks: true } : { penalty: Math.max(fresh.penalty, steered), radius };
  const reason = 'the point is feasible, so the objective comes back into the LP';
  return { iterate, memory: { ...fresh, ...changes, restarts, restorations }, reason };
}

/** The rows that hold the violation where it is, if the LP shows that no move reduces it to first order. */
function stationaryConflict(subproblem: Subproblem, optimum: LpOptimum): number[] | undefined {
  const { formulation, iterate, stepBound, options } = subproblem;
  const proposal = lpProposal(subproblem, optimum);
  const [before, after] = violationsOf(subproblem, proposal);
  const radius = formulation.nonlinearVariables.reduce(
    (least, j, k) => Math.min(least, stepBound[k] / iterate.sizes[j]),
    1,
  );
  const isStationary = before - after <= options.restoration.stationary * radius * before;
  return isStationary ? pricedRows(subproblem, proposal.multipliers) : undefined;
}

/** The trap with the least violation, and how many starts have ended in it. */
function deepestTrap(position: Position, conflict: readonly number[] = []): Trap {
  const { formulation, iterate, memory, options } = position;
  const here = {
    point: iterate.point,
    // Weighted afresh, so that it is about the distance to the rows, whichever of them is the one violated.
    violation: weightedViolation(formulation.problem, iterate.rows, weighRows(formulation, iterate)),
    conflict: Float64Array.from(conflict),
    starts: 1,
  };
  const { trap } = memory;
  if (!trap) return here;
  const isAlike =
    Math.max(here.violation / trap.violation, trap.violation / here.violation) <=
    options.restoration.sameTrap;
  const isSame = isAlike && conflict.length > 0 && identical(trap.conflict, here.conflict);
  const deeper = here.violation <= trap.violation ? here : trap;
  return isSame ? { ...deeper, starts: trap.starts + 1 } : deeper;
}

/** No step reduces the violation. Another start may avoid this trap, so it is not believed at once. */
function whenTrapped(position: Position, conflict?: readonly number[]): Move | Stop {
  const { formulation, iterate, memory } = position;
  const limit = restartsAllowed(position);
  if (memory.restarts > limit) return noFeasiblePoint(position, memory.trap as Trap, limit);
  const trap = deepestTrap(position, conflict);
  const restarts = memory.restarts + 1;
  const next = restarts <= limit && restartPoint(position, restarts);
  if (next) {
    const reason = `${worstViolation(position)} and no step helps, so start again elsewhere (${restarts} of ${limit})`;
    return {
      iterate: next,
      memory: { ...memoryFor(position, next), restarts, trap, priorPenalty: undefined },
      reason,
    };
  }
  if (trap.point === iterate.point) return noFeasiblePoint(position, trap, memory.restarts);
  const best = evaluateIterate(formulation, trap.point) as Iterate;
  const reason = 'no start found a feasible point, so back to the one that came nearest';
  return { iterate: best, memory: { ...memoryFor(position, best), restarts: limit + 1, trap }, reason };
}
