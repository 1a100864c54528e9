import type { Trial } from '../acceptance/merit-function.ts';
import { figure, type Move } from '../move.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { isFeasible } from '../termination/stopping-test.ts';
import { raisedPenalty, violationsOf } from './update.ts';

/**
 * For a step that leaves linearised rows violated: the same iterate at a higher penalty, if the step does
 * little for them. It is `stuck` if no penalty can help. `penalty` is what the usual update would give.
 */
export function steer(subproblem: Subproblem, trial: Trial, penalty: number): Move | 'stuck' | undefined {
  const { iterate, memory } = subproblem;
  const { hopeless, mendedShare, negligibleViolation, steepGrowth } = subproblem.options.penalty;
  const [before, after] = violationsOf(subproblem, trial.proposal);
  const isHopeless =
    !isFeasible(subproblem) && trial.predictedReduction <= hopeless * memory.penalty * before;
  if (!isHopeless && after <= mendedShare * before + negligibleViolation) return undefined;
  const isSteep = isHopeless || (memory.isRaised && penalty > memory.penalty);
  const raised = isSteep ? raisedPenalty(subproblem, steepGrowth) : penalty;
  if (raised <= memory.penalty) return isHopeless ? 'stuck' : undefined;
  return {
    iterate,
    memory: { ...memory, penalty: raised, isRaised: true, multipliers: undefined, unsolved: 0 },
    reason: `the step does not mend the rows, so the penalty rises to ${figure(raised)}`,
    step: 'rejected',
  };
}
