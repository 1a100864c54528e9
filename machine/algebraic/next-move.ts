import type { Ending } from '../events.ts';
import type { UnsolvedStatus } from '../solvers/solver.ts';
import type { Layout } from './layout.ts';
import type { Frame } from './linearised-lp.ts';
import { checksumOf, freshMemory, type Memory, type Parameters } from './memory.ts';
import { infeasibility } from './optimality.ts';
import { meetsRows, nextPenalty, raisedPenalty } from './penalty.ts';
import { randomStream } from './random.ts';
import { weighRows } from './scaling.ts';
import { type Site, weightedViolation } from './site.ts';
import { seededStart, startNear } from './start.ts';
import { afterRejecting, firstBounds, type Strategy } from './strategies.ts';
import { agreement, siteOf, type Trial } from './trial.ts';
import { gather, largestMagnitude } from './vectors.ts';

export interface Policy {
  readonly strategy: Strategy;
  readonly parameters: Parameters;
  readonly seed: number;
  readonly feasibilityTolerance: number;
  readonly stationarityTolerance: number;
}

export type NextMove =
  | {
      readonly site: Site;
      readonly memory: Memory;
      readonly reason: string;
      readonly step?: 'accepted' | 'rejected';
    }
  | { readonly status: Exclude<Ending, 'converged'>; readonly message: string };

const SMALLEST_RADIUS = 1e-14;
const MEND = 0.99;
const IDLE_LIMIT = 12;
const RESTARTS = 6;
const UNSOLVED_LIMIT = 8;
/** A feasible point this far out, with the objective still improving, is taken to show no finite optimum. */
const HORIZON = 1e18;
/** A step that promises less than this share of the charge for the rows missed cannot mend them. */
const HOPELESS = 1e-7;

const figure = (value: number): string => String(Number(value.toPrecision(3)));

export function startingMemory(layout: Layout, site: Site, { strategy, parameters }: Policy): Memory {
  return { ...freshMemory(layout, site, parameters), ...firstBounds(layout, site, strategy) };
}

function isFeasible({ layout, site }: Frame, policy: Policy): boolean {
  return infeasibility(layout.problem, site.point, site.rows).value <= policy.feasibilityTolerance;
}

/** Takes the step or not, and sets the bounds and the penalty for the next LP. */
export function afterTrial(frame: Frame, trial: Trial, policy: Policy): NextMove {
  const { layout, site, memory } = frame;
  const { problem } = layout;
  const { proposal } = trial;
  const feasible = isFeasible(frame, policy);
  if (feasible && memory.hasRay) return RAY;
  if (feasible && trial.actualReduction > 0 && isBeyondHorizon(frame)) return runaway(frame);

  const isMet = meetsRows(frame, proposal);
  const penalty = nextPenalty(frame, proposal);
  if (!isMet) {
    const before = weightedViolation(problem, site.rows, memory.rowWeights);
    const after = weightedViolation(problem, proposal.predictedRows, memory.rowWeights);
    const isHopeless = !feasible && trial.predictedReduction <= HOPELESS * memory.penalty * before;
    const raised = isHopeless ? raisedPenalty(frame, 1000) : penalty;
    if ((isHopeless || after > MEND * before + 1e-9) && raised > memory.penalty) {
      const reason = `the step does not mend the rows, so the penalty rises to ${figure(raised)}`;
      return {
        site,
        memory: { ...memory, penalty: raised, multipliers: undefined, unsolved: 0 },
        reason,
        step: 'rejected',
      };
    }
    if (isHopeless) return stuck(frame, policy);
  }

  const next = policy.strategy.accepts(trial) ? siteOf(frame, trial) : undefined;
  const isIdle =
    trial.predictedReduction <= trial.noise || (next && Math.abs(trial.actualReduction) <= trial.noise);
  const idle = isIdle ? memory.idle + 1 : next ? 0 : memory.idle;
  if (idle > IDLE_LIMIT) return stuck(frame, policy);
  if (!next) {
    const bounds = afterRejecting(frame, trial);
    if ((bounds.radius as number) < SMALLEST_RADIUS)
      return stuck(frame, policy, problem.explainFailure(trial.point));
    const failure =
      trial.evaluation && agreement(trial) <= 0 ? undefined : problem.explainFailure(trial.point);
    const reason = failure ? `the step leaves the model's domain. ${failure}` : outcome(trial);
    return { site, memory: { ...memory, ...bounds, penalty, idle, unsolved: 0 }, reason, step: 'rejected' };
  }
  const objectiveUnit =
    memory.objectiveUnit < 1 ? Math.min(1, Math.max(memory.objectiveUnit, next.slope)) : 1;
  const moved: Memory = {
    ...memory,
    ...policy.strategy.afterAccepting(frame, trial, policy.parameters),
    checksum: checksumOf(next.point),
    penalty,
    rowWeights: weighRows(layout, next, memory.rowWeights),
    objectiveUnit,
    multipliers: isMet || KEEP_MULT ? gather(proposal.multipliers, layout.curvedRows) : undefined,
    charges: isMet ? gather(trial.charges, layout.curvedRows) : undefined,
    idle,
    unsolved: 0,
  };
  return { site: next, memory: moved, reason: outcome(trial), step: 'accepted' };
}
const KEEP_MULT = 0;

export function afterPlateau(frame: Frame, trial: Trial): NextMove {
  const { layout, memory } = frame;
  const site = siteOf(frame, trial) as Site;
  const level = frame.site.objective;
  const isNewLevel = !(
    layout.sign * ((memory.plateauLevel ?? Infinity * layout.sign) - level) <=
    1e-5 * Math.max(memory.objectiveUnit, Math.abs(level))
  );
  const moved: Memory = {
    ...memory,
    checksum: checksumOf(site.point),
    radius: Math.max(memory.radius, 0.1),
    lpShare: Math.min(1, 0.1 / memory.radius),
    rowWeights: weighRows(layout, site, memory.rowWeights),
    multipliers: undefined,
    idle: 0,
    plateauMoves: isNewLevel ? 1 : memory.plateauMoves + 1,
    plateauLevel: isNewLevel ? level : memory.plateauLevel,
  };
  return {
    site,
    memory: moved,
    step: 'accepted',
    reason: 'stationary, but on level ground: look from elsewhere on it',
  };
}

/** Whether another LP might have an optimum where this one had none. */
export function canRecover({ layout, memory }: Frame, status: UnsolvedStatus): boolean {
  return (
    layout.curved.length > 0 &&
    memory.unsolved < UNSOLVED_LIMIT &&
    (status === 'unbounded' || status === 'failed')
  );
}

export function afterUnsolved(frame: Frame, status: UnsolvedStatus, policy: Policy): NextMove {
  const { site, memory } = frame;
  const unsolved = memory.unsolved + 1;
  if (status !== 'unbounded') {
    const changes = { radius: memory.radius / 4, penalty: memory.penalty / 4, unsolved };
    return {
      site,
      memory: { ...memory, ...changes },
      reason: 'the LP solver failed, so the step bounds narrow',
    };
  }
  // Only linear variables are unbounded in the LP, so a ray that pays no penalty is a ray of the model.
  const penalty = raisedPenalty(frame, 1000);
  if (penalty > memory.penalty && frame.pattern.slackRows.length > 0) {
    const reason = `the LP is unbounded, so the penalty rises to ${figure(penalty)}`;
    return { site, memory: { ...memory, penalty, unsolved }, reason };
  }
  if (isFeasible(frame, policy)) return RAY;
  const reason = 'the LP is unbounded at any penalty, so what remains is to find a feasible point';
  return { site, memory: { ...memory, hasRay: true, unsolved }, reason };
}

const RAY: NextMove = {
  status: 'unbounded',
  message:
    'The model is unbounded: from this feasible point, its linear variables can improve the objective without limit.',
};

function outcome({ predictedReduction, actualReduction }: Trial): string {
  const change =
    actualReduction < 0 ? `rose by ${figure(-actualReduction)}` : `fell by ${figure(actualReduction)}`;
  return `the merit ${change}, against a predicted fall of ${figure(predictedReduction)}`;
}

function isBeyondHorizon({ layout, site }: Frame): boolean {
  const isFar = largestMagnitude(site.point) > HORIZON;
  return isFar || -layout.sign * site.objective > HORIZON ** 2;
}

function runaway({ layout, site }: Frame): NextMove {
  const largest = largestMagnitude(site.point);
  const j = site.point.findIndex((value) => Math.abs(value) === largest);
  const where = `${layout.problem.variableNames[j]} = ${figure(site.point[j])}`;
  const message = `The model appears to be unbounded: at a feasible point with ${where}, the objective is ${figure(site.objective)} and still improving.`;
  return { status: 'unbounded', message };
}

/** No step helps. An infeasible point may be a trap that another start avoids, so it is not believed at once. */
function stuck(frame: Frame, policy: Policy, failure?: string): NextMove {
  const { layout, site, memory } = frame;
  const { problem } = layout;
  if (isFeasible(frame, policy)) {
    const kink = problem.hasKinks
      ? ' It may be an optimum on a kink of abs, min, max or if, where slopes jump.'
      : '';
    const message = `No step improves on this feasible point, but it does not pass the test of stationarity.${failure ? ` ${failure}` : kink}`;
    return { status: 'stalled', message };
  }
  const restarts = memory.restarts + 1;
  const { value, worst } = infeasibility(problem, site.point, site.rows);
  const miss = `${worst} is missed by ${figure(value)}`;
  const fresh =
    restarts <= RESTARTS &&
    (restarts % 2 === 0
      ? seededStart(layout, policy.seed, -restarts)
      : startNear(layout, site.point, 0.25 * 2 ** restarts, randomStream(policy.seed, restarts)));
  if (fresh) {
    const reason = `${miss} and no step helps, so start again nearby (${restarts} of ${RESTARTS})`;
    return {
      site: fresh,
      memory: {
        ...startingMemory(layout, fresh, policy),
        restarts,
        hasRay: memory.hasRay,
        plateauMoves: memory.plateauMoves,
      },
      reason,
    };
  }
  const message = `The model is locally infeasible: ${miss}, no step reduces that, and ${memory.restarts} fresh starts nearby found no feasible point. There may be one elsewhere; more starts may find it.`;
  return { status: 'infeasible', message };
}
