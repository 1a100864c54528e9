import { gather } from '../linalg/vectors.ts';
import { type Trial, trialIterate } from './acceptance/merit-function.ts';
import { isAcceptable } from './acceptance/variants.ts';
import { isOnExcursion, isOverdue, returnToBest } from './escape/excursion.ts';
import { restart } from './escape/restart.ts';
import { initialMemory } from './initial-memory.ts';
import type { Iterate } from './iterate.ts';
import { checksumOf, type Memory } from './memory.ts';
import { figure, type Move, type Stop } from './move.ts';
import { steer } from './penalty/steering.ts';
import { carriedPenalty, nextPenalty } from './penalty/update.ts';
import { afterRejected } from './radius/trust-region.ts';
import { radiusUpdate } from './radius/variants.ts';
import { weighRows } from './scaling.ts';
import { isLinearlyFeasible } from './subproblem/proposal.ts';
import type { Subproblem } from './subproblem/subproblem.ts';
import { diverging, locallyInfeasible, stalled } from './termination/endings.ts';
import { isFeasible } from './termination/stopping-test.ts';

/** Takes the step or not, and sets the trust region and the penalty for the next LP. */
export function nextIterate(subproblem: Subproblem, trial: Trial): Move | Stop {
  const { formulation, memory, options } = subproblem;
  const feasible = isFeasible(subproblem);
  if (feasible && memory.hasRay) return confirmRay(subproblem);
  const unbounded = feasible && diverging(subproblem, trial);
  if (unbounded) return unbounded;
  if (isOverdue(subproblem)) return returnToBest(subproblem);

  const penalty = nextPenalty(subproblem, trial.proposal);
  const steered = !isLinearlyFeasible(subproblem, trial.proposal) && steer(subproblem, trial, penalty);
  if (steered) return steered === 'stuck' ? whenStuck(subproblem) : steered;

  // A linear model's LP is the model itself.
  const isLinear = formulation.nonlinearVariables.length === 0;
  const next = isLinear || isAcceptable(trial, options) ? trialIterate(subproblem, trial) : undefined;
  const isIdle =
    trial.predictedReduction <= trial.noise || (next && Math.abs(trial.actualReduction) <= trial.noise);
  const idle = isIdle ? memory.idle + 1 : next ? 0 : memory.idle;
  if (idle > options.termination.idleLimit) return whenStuck(subproblem);
  const kept = { ...memory, penalty, idle, unsolved: 0 };
  return next ? accept(subproblem, trial, kept, next) : reject(subproblem, trial, kept);
}

function accept(subproblem: Subproblem, trial: Trial, kept: Memory, next: Iterate): Move {
  const { formulation, options } = subproblem;
  const meetsRows = isLinearlyFeasible(subproblem, trial.proposal);
  const memory: Memory = {
    ...kept,
    ...radiusUpdate(options).afterAccepted(subproblem, trial),
    checksum: checksumOf(next.point),
    penalty: meetsRows ? kept.penalty : carriedPenalty(subproblem, kept.penalty, next),
    isRaised: false,
    hasBoundedSlacks: undefined,
    rowWeights: weighRows(formulation, next, kept.rowWeights),
    objectiveUnit: Math.min(1, Math.max(kept.objectiveUnit, next.slope)),
    multipliers: meetsRows ? gather(trial.proposal.multipliers, formulation.nonlinearRows) : undefined,
    charges: meetsRows ? gather(trial.rowPenalties, formulation.nonlinearRows) : undefined,
  };
  return { iterate: next, memory, reason: outcomeOf(trial), step: 'accepted' };
}

function reject(subproblem: Subproblem, trial: Trial, kept: Memory): Move | Stop {
  const { formulation, iterate, options } = subproblem;
  const explainFailure = () => formulation.problem.explainFailure(trial.point);
  const region = afterRejected(subproblem, trial);
  if (region.radius < options.radius.smallest) return whenStuck(subproblem, explainFailure());
  const failure = trial.evaluation && trial.reductionRatio <= 0 ? undefined : explainFailure();
  const reason = failure ? `the step leaves the model's domain. ${failure}` : outcomeOf(trial);
  return { iterate, memory: { ...kept, ...region }, reason, step: 'rejected' };
}

/** No step helps. `failure` is why the model had no value at the last one tried. */
function whenStuck(subproblem: Subproblem, failure?: string): Move | Stop {
  if (isOnExcursion(subproblem)) return returnToBest(subproblem);
  if (isFeasible(subproblem)) return stalled(subproblem, failure);
  return restart(subproblem) ?? locallyInfeasible(subproblem);
}

/** A ray that was seen far from here may have been the work of rounding, so it has to be seen again. */
function confirmRay({ formulation, iterate }: Subproblem): Move {
  const memory = { ...initialMemory(formulation, iterate), hasBoundedSlacks: true };
  return { iterate, memory, reason: 'the point is feasible, so the objective comes back into the LP' };
}

function outcomeOf({ predictedReduction, actualReduction }: Trial): string {
  const change =
    actualReduction < 0 ? `rose by ${figure(-actualReduction)}` : `fell by ${figure(actualReduction)}`;
  return `the merit ${change}, against a predicted fall of ${figure(predictedReduction)}`;
}
