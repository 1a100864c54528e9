import { gather } from '../../linalg/vectors.ts';
import { type Trial, trialIterate } from '../acceptance/merit-function.ts';
import { isAcceptable } from '../acceptance/variants.ts';
import type { Iterate } from '../iterate.ts';
import { checksumOf, type Memory } from '../memory.ts';
import { figure, type Move } from '../move.ts';
import { carriedPenalty } from '../penalty/update.ts';
import type { Position } from '../position.ts';
import { afterRejected } from '../radius/trust-region.ts';
import { radiusUpdate } from '../radius/variants.ts';
import { weighRows } from '../scaling.ts';
import { isLinearlyFeasible } from '../subproblem/proposal.ts';
import { linearise, type Subproblem } from '../subproblem/subproblem.ts';

/** No step helps. */
export interface Stuck {
  readonly isStuck: true;
  /** Why the model had no value at the last step tried. */
  readonly failure?: string;
}

export function trustRegionSubproblem(position: Position): Subproblem {
  const { formulation, options, iterate, memory } = position;
  return linearise(position, radiusUpdate(options).stepBounds(formulation, iterate, memory));
}

/** Takes the step or not, and sets the trust region for the next LP, which has this penalty. */
export function takeOrReject(subproblem: Subproblem, trial: Trial, penalty: number): Move | Stuck {
  const { formulation, memory, options } = subproblem;
  // A linear model's LP is the model itself.
  const isLinear = formulation.nonlinearVariables.length === 0;
  const next = isLinear || isAcceptable(trial, options) ? trialIterate(subproblem, trial) : undefined;
  const isIdle =
    trial.predictedReduction <= trial.noise || (next && Math.abs(trial.actualReduction) <= trial.noise);
  const idle = isIdle ? memory.idle + 1 : next ? 0 : memory.idle;
  if (idle > options.termination.idleLimit) return { isStuck: true };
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
    rowPenalties: meetsRows ? gather(trial.rowPenalties, formulation.nonlinearRows) : undefined,
  };
  return { iterate: next, memory, reason: outcomeOf(trial), step: 'accepted' };
}

function reject(subproblem: Subproblem, trial: Trial, kept: Memory): Move | Stuck {
  const { formulation, iterate, options } = subproblem;
  const explainFailure = () => formulation.problem.explainFailure(trial.point);
  const region = afterRejected(subproblem, trial);
  if (region.radius < options.radius.smallest) return { isStuck: true, failure: explainFailure() };
  const failure = trial.evaluation && trial.reductionRatio <= 0 ? undefined : explainFailure();
  const reason = failure ? `the step leaves the model's domain. ${failure}` : outcomeOf(trial);
  return { iterate, memory: { ...kept, ...region }, reason, step: 'rejected' };
}

function outcomeOf({ predictedReduction, actualReduction, isCascaded }: Trial): string {
  const change =
    actualReduction < 0 ? `rose by ${figure(-actualReduction)}` : `fell by ${figure(actualReduction)}`;
  const how = isCascaded ? ', with the defined variables cascaded' : '';
  return `the merit ${change}, against a predicted fall of ${figure(predictedReduction)}${how}`;
}
