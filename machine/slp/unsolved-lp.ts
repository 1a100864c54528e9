import type { UnsolvedStatus } from '../solvers/solver.ts';
import { isOnExcursion, returnToBest } from './escape/excursion.ts';
import type { Memory } from './memory.ts';
import { figure, type Move, type Stop } from './move.ts';
import { raisedPenalty } from './penalty/update.ts';
import type { Subproblem } from './subproblem/subproblem.ts';
import { RAY } from './termination/endings.ts';
import { isFeasible } from './termination/stopping-test.ts';

/** Whether another LP might have an optimum where this one had none. */
export function canRecover({ formulation, memory, options }: Subproblem, status: UnsolvedStatus): boolean {
  // The point itself is feasible in its LP unless bounds cross, which the first LP would have shown.
  const isMendable = status === 'infeasible' ? memory.pivots !== undefined : status !== 'time-limit';
  return (
    isMendable &&
    formulation.nonlinearVariables.length > 0 &&
    memory.unsolved < options.subproblem.unsolvedLimit
  );
}

/** The same iterate, with what might give the next LP an optimum. */
export function recover(subproblem: Subproblem, status: UnsolvedStatus): Move | Stop {
  const { iterate, memory, options, pattern } = subproblem;
  const unsolved = memory.unsolved + 1;
  const retry = (changes: Partial<Memory>, reason: string): Move => ({
    iterate,
    memory: { ...memory, ...changes, unsolved },
    reason,
  });
  if (isOnExcursion(subproblem) && unsolved > options.excursion.unsolvedLimit)
    return returnToBest(subproblem);
  if (status !== 'unbounded') {
    const { retreat } = options.subproblem;
    const changes = { radius: memory.radius / retreat, penalty: memory.penalty / retreat };
    return retry(changes, 'the LP solver failed, so the step bounds narrow');
  }
  // Only linear variables are unbounded in the LP, so a ray that pays no penalty is a ray of the model.
  if (pattern.slackRows.length > 0 && !memory.hasBoundedSlacks) {
    const penalty = raisedPenalty(subproblem, options.penalty.steepGrowth);
    return penalty > memory.penalty
      ? retry({ penalty }, `the LP is unbounded, so the penalty rises to ${figure(penalty)}`)
      : retry(
          { hasBoundedSlacks: true },
          'the LP is unbounded at the highest penalty, so its slacks get bounds',
        );
  }
  if (isFeasible(subproblem)) return RAY;
  return retry(
    { hasRay: true, hasBoundedSlacks: undefined },
    'the LP is unbounded at any penalty, so what remains is to find a feasible point',
  );
}
