import { addMultiple, dot } from '../../linalg/vectors.ts';
import { type BarrierProblem, movedBy, type Position } from './barrier-problem.ts';
import type { BarrierMemory } from './memory.ts';
import type { Direction } from './newton-system.ts';

export interface Search extends Pick<BarrierMemory, 'mu' | 'filter' | 'violationUnit'> {
  readonly from: Position;
  /** Of the barrier objective. */
  readonly gradient: Float64Array;
  /** The Newton direction that removes these residuals. */
  readonly directionFor: (residuals: Float64Array) => Direction;
}

export interface Accepted {
  readonly position: Position;
  readonly direction: Direction;
  readonly length: number;
  readonly filter: Float64Array;
  readonly isCorrected: boolean;
}

/** The share of the way to a bound that one step may go. */
export const boundaryShare = ({ options }: BarrierProblem, mu: number): number =>
  Math.max(options.toBoundary, 1 - mu);

function longestStep(problem: BarrierProblem, { from: { gaps }, mu }: Search, { primal }: Direction): number {
  const { bounded, sides } = problem.layout;
  const share = boundaryShare(problem, mu);
  let length = 1;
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
  { from, mu, filter, violationUnit }: Search,
  trial: Position,
  length: number,
  descent: number,
): Float64Array | undefined {
  const before = from.objective + mu * from.barrier;
  const noise =
    formulation.options.acceptance.noise *
    Number.EPSILON *
    (Math.abs(from.objective) + mu * Math.abs(from.barrier));
  const after = trial.objective + mu * trial.barrier - noise;
  if (!Number.isFinite(after) || !(trial.violation <= options.largestViolation * violationUnit))
    return undefined;
  if (trial.violation <= options.noViolation && after <= before) return filter;
  for (let k = 0; k < filter.length; k += 2)
    if (trial.violation >= filter[k] && after >= filter[k + 1]) return undefined;
  const objectiveLeads =
    descent > 0 && length * descent ** options.descentPower > from.violation ** options.violationPower;
  const descends = after <= before - options.armijo * length * descent;
  if (objectiveLeads && descends) return filter;
  if (objectiveLeads && from.violation <= options.smallViolation * violationUnit) return undefined;
  const violation = (1 - options.filterMargin) * from.violation;
  const objective = before - options.filterMargin * from.violation;
  if (trial.violation > violation && after > objective) return undefined;
  return Float64Array.of(...filter, violation, objective);
}

/** Second-order corrections of a first trial that the rows' curvature has spoilt. */
function corrected(
  problem: BarrierProblem,
  search: Search,
  first: Position,
  firstLength: number,
  descent: number,
): Accepted | undefined {
  let [position, length, residuals] = [first, firstLength, search.from.residuals];
  for (let round = 0; round < problem.options.corrections; round++) {
    const { violation, residuals: left } = position;
    const sum = left.slice();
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

/** Backtracks along the Newton direction until the filter takes a point. Undefined if it takes none. */
export function searchLine(problem: BarrierProblem, search: Search): Accepted | undefined {
  const { from } = search;
  const direction = search.directionFor(from.residuals);
  const descent = -dot(search.gradient, direction.primal);
  let length = longestStep(problem, search, direction);
  for (let halvings = 0; halvings <= problem.options.halvings; halvings++, length /= 2) {
    const position = movedBy(problem, from, length, direction.primal);
    const filter = filterAfter(problem, search, position, length, descent);
    if (filter) return { position, direction, length, filter, isCorrected: false };
    if (halvings > 0 || !(position.violation >= from.violation && position.violation > 0)) continue;
    const accepted = corrected(problem, search, position, length, descent);
    if (accepted) return accepted;
  }
  return undefined;
}
