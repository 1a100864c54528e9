import { addMultiple, dot } from '../../linalg/vectors.ts';
import { type BarrierProblem, costAt, firstElastic, movedBy, type PrimalPoint } from './barrier-problem.ts';
import type { BarrierMemory } from './memory.ts';
import { boundaryShare } from './multipliers.ts';
import type { Direction } from './newton-system.ts';

export interface Search {
  readonly memory: BarrierMemory;
  readonly from: PrimalPoint;
  /** Of the cost. */
  readonly gradient: Float64Array;
  /** The Newton direction that removes these residuals. */
  readonly directionFor: (residuals: Float64Array) => Direction;
}

export interface Accepted {
  readonly position: PrimalPoint;
  readonly direction: Direction;
  readonly length: number;
  readonly filter: Float64Array;
  readonly isCorrected: boolean;
}

function longestStep(problem: BarrierProblem, { from, memory }: Search, { primal }: Direction): number {
  const { bounded, sides } = problem.layout;
  const { gaps } = from;
  const share = boundaryShare(problem, memory.mu);
  // Under too low a penalty the cost has no floor, and one step could leave the rows far behind.
  let stretching = 0;
  for (let k = firstElastic(problem.layout); k < primal.length; k++) stretching += primal[k];
  const room = Math.max(problem.options.runaway * memory.violationUnit - from.stretch, memory.violationUnit);
  let length = stretching > room ? room / stretching : 1;
  for (let b = 0; b < gaps.length; b++) {
    const approach = -sides[b] * primal[bounded[b]];
    // A move that is lost in the rounding of the bound holds nothing back.
    if (approach * length > share * gaps[b] && approach > 4 * Number.EPSILON * Math.abs(problem.limits[b]))
      length = (share * gaps[b]) / approach;
  }
  return length;
}

/** The filter after a step to `trial`, or undefined if the step is refused. `descent` is its promise. */
function filterAfter(
  { options, formulation }: BarrierProblem,
  { from, memory }: Search,
  trial: PrimalPoint,
  length: number,
  descent: number,
): Float64Array | undefined {
  const { filter, violationUnit } = memory;
  const before = costAt(from, memory);
  const terms = Math.abs(from.objective) + Math.abs(before - from.objective);
  const after = costAt(trial, memory) - formulation.options.acceptance.noise * Number.EPSILON * terms;
  if (!Number.isFinite(after) || !(trial.violation <= options.largestViolation * violationUnit))
    return undefined;
  if (trial.violation <= options.noViolation && after <= before) return filter;
  for (let k = 0; k < filter.length; k += 2)
    if (trial.violation >= filter[k] && after >= filter[k + 1]) return undefined;
  const costLeads =
    descent > 0 && length * descent ** options.descentPower > from.violation ** options.violationPower;
  if (costLeads && after <= before - options.armijo * length * descent) return filter;
  if (costLeads && from.violation <= options.smallViolation * violationUnit) return undefined;
  const margin = length * options.filterMargin * from.violation;
  if (trial.violation >= from.violation - margin && after > before - margin) return undefined;
  return Float64Array.of(...filter, from.violation - margin, before - margin);
}

/** Second-order corrections of a first trial that the rows' curvature has spoilt. */
function corrected(
  problem: BarrierProblem,
  search: Search,
  first: PrimalPoint,
  firstLength: number,
  descent: number,
): Accepted | undefined {
  let [position, length, residuals] = [first, firstLength, search.from.residuals];
  for (let round = 0; round < problem.options.corrections; round++) {
    const { violation } = position;
    const sum = position.residuals.slice();
    addMultiple(sum, length, residuals);
    residuals = sum;
    const direction = search.directionFor(residuals);
    length = longestStep(problem, search, direction);
    position = movedBy(problem, search.from, length, direction.primal);
    const filter = filterAfter(problem, search, position, firstLength, descent);
    if (filter) return { position, direction, length, filter, isCorrected: true };
    if (!(position.violation < violation)) break;
  }
  return undefined;
}

function backtrack(problem: BarrierProblem, search: Search, direction: Direction): Accepted | undefined {
  const { from } = search;
  const descent = -dot(search.gradient, direction.primal);
  let length = longestStep(problem, search, direction);
  for (let halvings = 0; halvings <= problem.options.halvings; halvings++, length /= 2) {
    const position = movedBy(problem, from, length, direction.primal);
    const filter = filterAfter(problem, search, position, length, descent);
    if (filter) return { position, direction, length, filter, isCorrected: false };
    const isSpoilt = halvings === 0 && position.violation > from.violation;
    const accepted = isSpoilt && corrected(problem, search, position, length, descent);
    if (accepted) return accepted;
  }
  return undefined;
}

/** A point along the Newton direction that the filter takes. A filter that takes none is emptied. */
export function searchLine(problem: BarrierProblem, search: Search): Accepted | undefined {
  const { from, memory } = search;
  const direction = search.directionFor(from.residuals);
  const accepted = backtrack(problem, search, direction);
  if (accepted || memory.filter.length === 0) return accepted;
  return backtrack(problem, { ...search, memory: { ...memory, filter: new Float64Array(0) } }, direction);
}
