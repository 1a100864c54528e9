import { clamp } from '../../../model/numbers.ts';
import { randomStream } from '../../random.ts';
import { initialMemory } from '../initial-memory.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import type { Excursion, Memory } from '../memory.ts';
import { figure, type Move } from '../move.ts';
import type { Position } from '../position.ts';
import { enterRecursion, suitsRecursion } from '../recursion-start.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { compareObjectives, isFeasible } from '../termination/stopping-test.ts';
import type { EscapeStrategy } from './escape.ts';
import { hiddenVariables, revealed } from './hidden-variables.ts';

/**
 * An optimum at which a product hides a variable may be one only because no LP can see what that variable
 * could do. This reveals it and goes on, and returns to the best optimum so far if it ends somewhere worse.
 */
export const goOnExcursion: EscapeStrategy = ({ subproblem, duals }) => {
  if (isOnExcursion(subproblem) && comparedWithBest(subproblem) < 0)
    return { move: returnToBest(subproblem) };
  // Among several starts, the others do the looking that an excursion would.
  const move = subproblem.run.isSeededStart ? undefined : setOut(subproblem, duals);
  return move && { move };
};

export const isOnExcursion = ({ memory }: Position): boolean => memory.excursion?.deadline !== undefined;

/** Whether an excursion has had its time, and has nothing to show for it. */
export function isOverdue(subproblem: Subproblem): boolean {
  if (subproblem.run.iteration < (subproblem.memory.excursion?.deadline ?? Infinity)) return false;
  return !isFeasible(subproblem) || comparedWithBest(subproblem) <= 0;
}

export function returnToBest(position: Position): Move {
  const { deadline: _, ...excursion } = position.memory.excursion as Excursion;
  const iterate = evaluateIterate(position.formulation, excursion.point) as Iterate;
  const { penalty, objective } = excursion;
  const radius = position.options.excursion.returnRadius;
  return {
    iterate,
    memory: { ...memoryAt(iterate, position), radius, penalty, excursion },
    reason: `nothing better lay that way, so back to the optimum of ${figure(objective)}`,
  };
}

/** With no earlier optimum, the iterate is the best. */
function comparedWithBest(subproblem: Subproblem): number {
  const { excursion } = subproblem.memory;
  return excursion ? compareObjectives(subproblem, subproblem.iterate.objective, excursion.objective) : 1;
}

function setOut(subproblem: Subproblem, duals: Float64Array): Move | undefined {
  const { formulation, iterate, memory } = subproblem;
  const { iteration, maxIterations, seed } = subproblem.run;
  const { longest, wayBack, rowBudget, most, latestStart, radiusShare, penaltyShare } =
    subproblem.options.excursion;
  const known = comparedWithBest(subproblem) <= 0 ? memory.excursion : undefined;
  const tries = known?.tries ?? 0;
  const deadline = Math.min(
    iteration + longest + (suitsRecursion(formulation) ? subproblem.options.recursion.mostPasses : 0),
    maxIterations - wayBack,
  );
  if (tries >= clamp(rowBudget / iterate.rows.length, 1, most)) return undefined;
  if (iteration > latestStart || deadline < iteration + wayBack) return undefined;

  const hidden = hiddenVariables(subproblem);
  const point = hidden.length > 0 && revealed(subproblem, hidden, randomStream(seed, iteration));
  const next = point && evaluateIterate(formulation, point);
  if (!next) return undefined;
  const best = known ?? {
    point: iterate.point,
    duals,
    objective: iterate.objective,
    penalty: memory.penalty,
  };
  const fresh = memoryAt(next, subproblem);
  return {
    iterate: next,
    memory: {
      ...(suitsRecursion(formulation)
        ? enterRecursion(formulation, fresh)
        : { ...fresh, radius: radiusShare * fresh.radius, penalty: penaltyShare * fresh.penalty }),
      excursion: { ...best, tries: tries + 1, deadline },
    },
    reason: `stationary, but factors at their bounds hide ${formulation.problem.variableNames[hidden[0]]}: move them off and look again`,
  };
}

/** All is forgotten but the level ground that has been searched already. */
export function memoryAt(iterate: Iterate, { formulation, memory }: Position): Memory {
  const { plateauMoves, plateauLevel } = memory;
  return { ...initialMemory(formulation, iterate), plateauMoves, plateauLevel };
}
