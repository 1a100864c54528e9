import { gather } from '../linalg/vectors.ts';
import type { UnsolvedStatus } from '../solvers/solver.ts';
import { agreement, siteOf, type Trial } from './acceptance/merit-function.ts';
import { isOverdue } from './escape/excursion.ts';
import { goHome, stuck } from './escape/restart.ts';
import { type Site, weightedViolation } from './iterate.ts';
import { checksumOf, type Memory } from './memory.ts';
import { carriedPenalty, meetsRows, nextPenalty, raisedPenalty } from './penalty/update.ts';
import { isFeasible, type Policy, startingMemory } from './policy.ts';
import { afterRejecting } from './radius/trust-region.ts';
import { weighRows } from './scaling.ts';
import type { Frame } from './subproblem/subproblem.ts';
import { figure, RAY, runaway, type Stop } from './termination/endings.ts';

export interface Move {
  readonly site: Site;
  readonly memory: Memory;
  readonly reason: string;
  readonly step?: 'accepted' | 'rejected';
}

export type NextMove = Move | Stop;

const SMALLEST_RADIUS = 1e-14;
/** A step that leaves more than this share of the rows' miss does not mend them. */
const MEND = 0.99;
/** A step that promises less than this share of the charge for the rows missed cannot mend them. */
const HOPELESS = 1e-7;
/** How fast the penalty rises once the usual rise has not helped. */
const STEEP_RISE = 1000;
const IDLE_LIMIT = 12;
const UNSOLVED_LIMIT = 8;

/** Takes the step or not, and sets the bounds and the penalty for the next LP. */
export function afterTrial(frame: Frame, trial: Trial, policy: Policy): NextMove {
  const { layout, memory } = frame;
  const feasible = isFeasible(frame, policy);
  if (feasible && memory.hasRay) return backToRay(frame, policy);
  const unbounded = feasible && runaway(frame, trial);
  if (unbounded) return unbounded;
  if (isOverdue(frame, policy)) return goHome(frame, policy);

  const isMet = meetsRows(frame, trial.proposal);
  const penalty = nextPenalty(frame, trial.proposal);
  const refusal = !isMet && forWantOfMending(frame, trial, penalty, policy);
  if (refusal) return refusal;

  // A linear model's LP is the model itself.
  const next =
    layout.curved.length === 0 || policy.strategy.accepts(trial) ? siteOf(frame, trial) : undefined;
  const isIdle =
    trial.predictedReduction <= trial.noise || (next && Math.abs(trial.actualReduction) <= trial.noise);
  const idle = isIdle ? memory.idle + 1 : next ? 0 : memory.idle;
  if (idle > IDLE_LIMIT) return stuck(frame, policy);
  const kept = { ...memory, penalty, idle, unsolved: 0 };
  if (!next) return rejected(frame, trial, kept, policy);

  const moved: Memory = {
    ...kept,
    ...policy.strategy.afterAccepting(frame, trial, policy.parameters),
    checksum: checksumOf(next.point),
    penalty: isMet ? penalty : carriedPenalty(frame, penalty, next),
    isRaised: false,
    hasBoundedSlacks: undefined,
    rowWeights: weighRows(layout, next, memory.rowWeights),
    objectiveUnit: Math.min(1, Math.max(memory.objectiveUnit, next.slope)),
    multipliers: isMet ? gather(trial.proposal.multipliers, layout.curvedRows) : undefined,
    charges: isMet ? gather(trial.charges, layout.curvedRows) : undefined,
  };
  return { site: next, memory: moved, reason: outcome(trial), step: 'accepted' };
}

/** For a step that leaves rows unmet: the same point at a higher penalty, if the step does little for them. */
function forWantOfMending(frame: Frame, trial: Trial, penalty: number, policy: Policy): NextMove | undefined {
  const { layout, site, memory } = frame;
  const before = weightedViolation(layout.problem, site.rows, memory.rowWeights);
  const after = weightedViolation(layout.problem, trial.proposal.predictedRows, memory.rowWeights);
  const isHopeless =
    !isFeasible(frame, policy) && trial.predictedReduction <= HOPELESS * memory.penalty * before;
  if (!isHopeless && after <= MEND * before + 1e-9) return undefined;
  const isSteep = isHopeless || (memory.isRaised && penalty > memory.penalty);
  const raised = isSteep ? raisedPenalty(frame, STEEP_RISE) : penalty;
  if (raised <= memory.penalty) return isHopeless ? stuck(frame, policy) : undefined;
  return {
    site,
    memory: { ...memory, penalty: raised, isRaised: true, multipliers: undefined, unsolved: 0 },
    reason: `the step does not mend the rows, so the penalty rises to ${figure(raised)}`,
    step: 'rejected',
  };
}

/** A ray that was seen far from here may have been the work of rounding, so it has to be seen again. */
function backToRay({ layout, site }: Frame, policy: Policy): Move {
  const memory = { ...startingMemory(layout, site, policy), hasBoundedSlacks: true };
  return { site, memory, reason: 'the point is feasible, so the objective comes back into the LP' };
}

function rejected(frame: Frame, trial: Trial, memory: Memory, policy: Policy): NextMove {
  const { problem } = frame.layout;
  const bounds = afterRejecting(frame, trial);
  if (bounds.radius < SMALLEST_RADIUS) return stuck(frame, policy, problem.explainFailure(trial.point));
  const failure = trial.evaluation && agreement(trial) <= 0 ? undefined : problem.explainFailure(trial.point);
  const reason = failure ? `the step leaves the model's domain. ${failure}` : outcome(trial);
  return { site: frame.site, memory: { ...memory, ...bounds }, reason, step: 'rejected' };
}

function outcome({ predictedReduction, actualReduction }: Trial): string {
  const change =
    actualReduction < 0 ? `rose by ${figure(-actualReduction)}` : `fell by ${figure(actualReduction)}`;
  return `the merit ${change}, against a predicted fall of ${figure(predictedReduction)}`;
}

/** Whether another LP might have an optimum where this one had none. */
export function canRecover({ layout, memory }: Frame, status: UnsolvedStatus): boolean {
  // The point itself is feasible in its LP unless bounds cross, which the first LP would have shown.
  const isMendable = status === 'infeasible' ? memory.pivots !== undefined : status !== 'time-limit';
  return isMendable && layout.curved.length > 0 && memory.unsolved < UNSOLVED_LIMIT;
}

export function afterUnsolved(frame: Frame, status: UnsolvedStatus, policy: Policy): NextMove {
  const { site, memory } = frame;
  const unsolved = memory.unsolved + 1;
  if (memory.excursion?.deadline !== undefined && unsolved > 2) return goHome(frame, policy);
  if (status !== 'unbounded') {
    const changes = { radius: memory.radius / 4, penalty: memory.penalty / 4, unsolved };
    return {
      site,
      memory: { ...memory, ...changes },
      reason: 'the LP solver failed, so the step bounds narrow',
    };
  }
  // Only linear variables are unbounded in the LP, so a ray that pays no penalty is a ray of the model.
  if (frame.pattern.slackRows.length > 0 && !memory.hasBoundedSlacks) {
    const penalty = raisedPenalty(frame, STEEP_RISE);
    if (penalty > memory.penalty) {
      const reason = `the LP is unbounded, so the penalty rises to ${figure(penalty)}`;
      return { site, memory: { ...memory, penalty, unsolved }, reason };
    }
    const reason = 'the LP is unbounded at the highest penalty, so its slacks get bounds';
    return { site, memory: { ...memory, hasBoundedSlacks: true, unsolved }, reason };
  }
  if (isFeasible(frame, policy)) return RAY;
  const reason = 'the LP is unbounded at any penalty, so what remains is to find a feasible point';
  return { site, memory: { ...memory, hasRay: true, hasBoundedSlacks: undefined, unsolved }, reason };
}
