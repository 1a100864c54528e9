import type { Linearisation } from '../../../model/algebraic/problem.ts';
import { formatNumber } from '../../../model/numbers.ts';
import { addMultiple, allFinite, largestMagnitude } from '../../linalg/vectors.ts';
import type { Formulation } from '../formulation.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import {
  barrierProblem,
  costAt,
  costGradient,
  primalPointAt,
  primalVector,
  scaledJacobian,
  withRowTerms,
} from './barrier-problem.ts';
import { bestAfter } from './best-point.ts';
import { kktStructureOf } from './kkt-structure.ts';
import { type Accepted, searchLine } from './line-search.ts';
import type { BarrierMemory, BarrierState } from './memory.ts';
import { modelMultipliers, nextBoundMultipliers } from './multipliers.ts';
import { newtonSystem } from './newton-system.ts';
import { reweighted } from './weights.ts';

export interface BarrierMove extends BarrierState {
  readonly reason: string;
}

/** Why the phase cannot go on, and its best iterate. It is no verdict on the model. */
export interface Handover {
  readonly givesUp: string;
  readonly iterate: Iterate;
}

/** The iterate with its auxiliaries where the barrier has them. */
function unsettled(
  { problem }: Formulation,
  iterate: Iterate,
  { auxiliaries }: BarrierMemory,
): Linearisation & { readonly point: Float64Array } {
  if (auxiliaries.length === 0) return iterate;
  const point = iterate.point.slice();
  point.set(auxiliaries, point.length - auxiliaries.length);
  // `differentiate` tidies the rows as if the point were settled, and `evaluate` does not.
  return { ...problem.differentiate(point), ...problem.evaluate(point), point };
}

function reasonToStop({ options }: Formulation, iterate: Iterate, memory: BarrierMemory): string | undefined {
  const { mostSteps, idleSteps, largestPenalty } = options.barrier;
  if (memory.steps >= mostSteps) return `${memory.steps} steps have not been enough`;
  if (memory.idle >= idleSteps) return `${memory.idle} steps in a row got nowhere`;
  if (memory.penalty > largestPenalty) return 'no penalty makes the steps keep to the rows';
  if (largestMagnitude(iterate.point) > options.termination.horizon)
    return 'the variables grow without limit';
  return undefined;
}

function describe(before: BarrierMemory, after: BarrierMemory, accepted: Accepted, shift: number): string {
  const { length, isCorrected } = accepted;
  return [
    `barrier ${after.mu < before.mu ? 'lowered to' : 'at'} ${formatNumber(after.mu, 2)}`,
    after.penalty > before.penalty && `penalty raised to ${formatNumber(after.penalty, 2)}`,
    length === 1 ? 'a whole Newton step' : `${formatNumber(length, 2)} of the Newton step`,
    shift > 0 && `with ${formatNumber(shift, 2)} added to the curvature`,
    isCorrected && 'corrected for the curve of the rows',
  ]
    .filter(Boolean)
    .join(', ');
}

/** The next move, or why there is none. */
function advance(formulation: Formulation, iterate: Iterate, given: BarrierMemory): BarrierMove | string {
  const structure = kktStructureOf(formulation);
  if (!structure) return 'the model is too dense to factorise';
  const problem = barrierProblem(formulation, given);
  const { layout, options } = problem;
  const at = unsettled(formulation, iterate, given);
  const from = primalPointAt(problem, at.point, primalVector(layout, at.point, given.slacks), at);
  const jacobian = scaledJacobian(problem, at);
  const memory = reweighted(problem, from, at, jacobian, given);
  const system = newtonSystem(problem, structure, from, jacobian, memory);
  if (!system) return 'the Newton equations have no solution';

  const gradient = costGradient(problem, from, at, memory);
  const lagrangian = withRowTerms(layout, gradient, jacobian, memory.multipliers);
  const directionFor = (residuals: Float64Array) => system.solve(lagrangian, residuals);
  const accepted = searchLine(problem, { memory, from, gradient, directionFor });
  if (!accepted) return 'no step lowers the violation or the objective';
  const { position, direction, length } = accepted;
  const multipliers = memory.multipliers.slice();
  addMultiple(multipliers, length, direction.multipliers);
  const next = evaluateIterate(formulation, position.point);
  if (!next || !allFinite(multipliers)) return 'the slopes overflow at the next point';

  const cost = costAt(from, memory);
  const isLevel = Math.abs(costAt(position, memory) - cost) <= options.levelCost * Math.abs(cost);
  const { best: _, ...kept } = memory;
  return {
    iterate: next,
    memory: {
      ...kept,
      checksum: checksumOf(next.point),
      steps: memory.steps + 1,
      idle: memory === given && isLevel ? memory.idle + 1 : 0,
      auxiliaries: position.point.slice(formulation.stated.variableNames.length),
      slacks: position.primal.slice(layout.variables.length),
      multipliers,
      boundMultipliers: nextBoundMultipliers(problem, memory, from, direction.primal, position),
      filter: accepted.filter,
      shift: system.shift || memory.shift,
      ...bestAfter(problem, memory, iterate, next),
    },
    reason: describe(given, memory, accepted, system.shift),
  };
}

/**
 * One iteration of a primal-dual interior-point method with a filter line search (Wächter and Biegler,
 * 2006). Elastic rows stand in for its restoration phase. It has no stopping test: it closes in until the
 * caller's passes, or it gives up.
 */
export function barrierStep(
  formulation: Formulation,
  iterate: Iterate,
  memory: BarrierMemory,
): BarrierMove | Handover {
  const outcome = reasonToStop(formulation, iterate, memory) ?? advance(formulation, iterate, memory);
  if (typeof outcome !== 'string') return outcome;
  return { givesUp: outcome, iterate: (memory.best && evaluateIterate(formulation, memory.best)) ?? iterate };
}

/** The rows' duals, in the model's own units and sense. */
export function barrierDuals(formulation: Formulation, memory: BarrierMemory): Float64Array {
  return modelMultipliers(formulation, memory, -formulation.sign / memory.objectiveScale);
}
