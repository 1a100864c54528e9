import type { Linearisation } from '../../../model/algebraic/problem.ts';
import { clamp, formatNumber } from '../../../model/numbers.ts';
import { addMultiple, allFinite } from '../../linalg/vectors.ts';
import type { Formulation } from '../formulation.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import {
  type BarrierProblem,
  barrierGradient,
  barrierProblem,
  modelMultipliers,
  type Position,
  positionAt,
  scaledSlopes,
  withRowTerms,
} from './barrier-problem.ts';
import { kktStructureOf } from './kkt-structure.ts';
import { type Accepted, boundaryShare, searchLine } from './line-search.ts';
import type { BarrierMemory } from './memory.ts';
import { newtonSystem } from './newton-system.ts';
import { nextMu } from './parameter.ts';
import { type BarrierState, primalVector } from './start.ts';

export type BarrierOutcome = (BarrierState & { readonly reason: string }) | { readonly givesUp: string };

/** The iterate with its auxiliaries where the barrier has them. */
function unsettled(
  { problem }: Formulation,
  iterate: Iterate,
  { auxiliaries }: BarrierMemory,
): Linearisation & { readonly point: Float64Array } {
  if (auxiliaries.length === 0) return iterate;
  const point = iterate.point.slice();
  point.set(auxiliaries, point.length - auxiliaries.length);
  return { ...problem.differentiate(point), ...problem.evaluate(point), point };
}

function nextBoundMultipliers(
  problem: BarrierProblem,
  { gaps }: Position,
  { direction, position }: Accepted,
  multipliers: Float64Array,
  mu: number,
): Float64Array {
  const { bounded, sides } = problem.layout;
  const { multiplierSpread } = problem.options;
  const share = boundaryShare(problem, mu);
  const next = new Float64Array(gaps.length);
  let length = 1;
  for (let b = 0; b < gaps.length; b++) {
    next[b] = (mu - multipliers[b] * sides[b] * direction.primal[bounded[b]]) / gaps[b] - multipliers[b];
    if (-next[b] * length > share * multipliers[b]) length = (share * multipliers[b]) / -next[b];
  }
  for (let b = 0; b < gaps.length; b++) {
    const central = mu / position.gaps[b];
    next[b] = clamp(
      multipliers[b] + length * next[b],
      central / multiplierSpread,
      central * multiplierSpread,
    );
  }
  return next;
}

/** One iteration of a primal-dual interior-point method with a filter (Wächter and Biegler, 2006). */
export function barrierStep(
  formulation: Formulation,
  iterate: Iterate,
  memory: BarrierMemory,
): BarrierOutcome {
  const structure = kktStructureOf(formulation);
  if (!structure) return { givesUp: 'the model is too dense to factorise' };
  const problem = barrierProblem(formulation, memory);
  const { layout, options } = problem;
  if (memory.steps >= options.mostSteps) return { givesUp: `${memory.steps} steps have not been enough` };
  if (memory.idle >= options.idleSteps) return { givesUp: `${memory.idle} steps in a row got nowhere` };
  const at = unsettled(formulation, iterate, memory);
  const from = positionAt(problem, at.point, primalVector(layout.variables, at.point, memory.slacks), at);
  const slopes = scaledSlopes(problem, at);
  const mu = nextMu(problem, from, slopes, memory);
  const system = newtonSystem(problem, structure, from, slopes, memory, 0);
  if (!system) return { givesUp: 'the Newton equations have no solution' };

  const gradient = barrierGradient(problem, from, slopes, mu);
  const lagrangian = withRowTerms(layout, gradient, slopes.jacobian, memory.multipliers);
  const search = {
    from,
    gradient,
    mu,
    filter: mu === memory.mu ? memory.filter : new Float64Array(0),
    violationUnit: memory.violationUnit,
    directionFor: (residuals: Float64Array) => system.solve(lagrangian, residuals),
  };
  const accepted = searchLine(problem, search);
  if (!accepted) return { givesUp: 'no step lowers the violation or the objective' };
  const { position, direction, length } = accepted;
  const multipliers = memory.multipliers.slice();
  addMultiple(multipliers, length, direction.multipliers);
  const next = evaluateIterate(formulation, position.point);
  if (!next || !allFinite(multipliers)) return { givesUp: 'the slopes overflow at the next point' };
  return {
    iterate: next,
    memory: {
      ...memory,
      checksum: checksumOf(next.point),
      steps: memory.steps + 1,
      mu,
      auxiliaries: position.point.slice(formulation.stated.variableNames.length),
      slacks: position.primal.slice(layout.variables.length),
      multipliers,
      boundMultipliers: nextBoundMultipliers(problem, from, accepted, memory.boundMultipliers, mu),
      filter: accepted.filter,
      shift: system.shift || memory.shift,
      idle: length < options.shortStep ? memory.idle + 1 : 0,
    },
    reason: `barrier ${formatNumber(mu, 2)} length ${formatNumber(length, 2)} shift ${formatNumber(system.shift, 2)} ${accepted.isCorrected ? 'soc' : ''} theta ${position.violation.toExponential(1)}`,
  };
}

/** The rows' duals, in the model's own units and sense. */
export function barrierDuals(formulation: Formulation, memory: BarrierMemory): Float64Array {
  return modelMultipliers(formulation, memory, -formulation.sign / memory.objectiveScale);
}
