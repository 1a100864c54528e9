import { excess } from '../../linalg/vectors.ts';
import type { Proposal } from '../acceptance/merit-function.ts';
import { type Site, weightedViolation } from '../iterate.ts';
import type { Frame } from '../subproblem/subproblem.ts';

const GROWTH = 10;
/** The most that the penalty can be, as a multiple of the objective's slope. */
const CEILING = 1e10;
/** The penalty comes down when it is this many times what the multipliers call for. */
const SURPLUS = 1000;
/** A weighted miss below this is rounding error. */
const MET = 1e-12;
const SHARE_OF_TOLERANCE = 0.01;
/** The merit function charges this multiple of a row's multiplier. */
const MARGIN = 1.5;
/** And, once weighted, at least this share of the largest multiplier. */
const LEAST_CHARGE = 0.1;
/** The rows lead the step when mending them is worth this many times the change in the objective. */
const STEERING = 10;

/** Whether the proposal meets every linearised row. */
export function meetsRows(
  { layout: { problem }, memory, feasibilityTolerance }: Frame,
  { predictedRows }: Proposal,
): boolean {
  const { rowLower, rowUpper } = problem;
  for (let i = 0; i < predictedRows.length; i++) {
    const miss = excess(predictedRows[i], rowLower[i], rowUpper[i]);
    if (miss * memory.rowWeights[i] > MET && miss > SHARE_OF_TOLERANCE * feasibilityTolerance) return false;
  }
  return true;
}

/** The LP's own price for a unit miss of each row. */
export function penaltyCharges({ memory: { rowWeights, penalty } }: Frame): Float64Array {
  return rowWeights.map((weight) => penalty * weight);
}

/**
 * What the merit function charges for each row. A step that meets its rows would be the same under any
 * charges above its multipliers, and low ones let longer steps through (Powell's weights).
 */
export function meritCharges(frame: Frame, proposal: Proposal): Float64Array {
  if (!meetsRows(frame, proposal)) return penaltyCharges(frame);
  const { layout, site, memory } = frame;
  const { multipliers } = proposal;
  const floor = LEAST_CHARGE * (largestMultiplier(frame, proposal) || site.slope || memory.objectiveUnit);
  const charges = memory.rowWeights.map((weight, i) =>
    Math.min(memory.penalty * weight, Math.max(floor * weight, MARGIN * Math.abs(multipliers[i]))),
  );
  memory.charges?.forEach((earlier, k) => {
    const i = layout.curvedRows[k];
    charges[i] = Math.max(
      charges[i],
      Math.min((charges[i] + earlier) / 2, memory.penalty * memory.rowWeights[i]),
    );
  });
  // Where the model is not convex, the multipliers alone may not pay for the rise in the objective.
  const relief = weightedViolation(layout.problem, site.rows, charges);
  const shortfall = (MARGIN * proposal.predictedRise) / relief;
  if (!(shortfall > 1)) return charges;
  return charges.map((charge, i) =>
    Math.min(charge * shortfall, Math.max(charge, memory.penalty * memory.rowWeights[i])),
  );
}

function largestMultiplier({ memory: { rowWeights } }: Frame, { multipliers }: Proposal): number {
  let largest = 0;
  for (let i = 0; i < multipliers.length; i++)
    largest = Math.max(largest, Math.abs(multipliers[i]) / rowWeights[i]);
  return largest;
}

export function penaltyCeiling(site: Site, objectiveUnit: number): number {
  return CEILING * Math.max(site.slope, objectiveUnit);
}

export function raisedPenalty({ site, memory }: Frame, factor = GROWTH): number {
  return Math.max(
    memory.penalty,
    Math.min(factor * memory.penalty, penaltyCeiling(site, memory.objectiveUnit)),
  );
}

/** Raises the penalty while the objective holds the step back from the rows, and lowers one that is idle. */
export function nextPenalty(frame: Frame, proposal: Proposal): number {
  const { layout, site, memory } = frame;
  const { penalty, rowWeights } = memory;
  if (meetsRows(frame, proposal)) {
    const needed = Math.max(largestMultiplier(frame, proposal), site.slope, 1e-6 * memory.objectiveUnit);
    return penalty > SURPLUS * needed
      ? Math.max(SURPLUS * needed, penalty / 100)
      : Math.max(penalty, site.slope);
  }
  const before = weightedViolation(layout.problem, site.rows, rowWeights);
  const relief = before - weightedViolation(layout.problem, proposal.predictedRows, rowWeights);
  const isLedByRows =
    relief > 1e-6 * before && penalty * relief > STEERING * Math.abs(proposal.predictedRise);
  return isLedByRows ? penalty : raisedPenalty(frame);
}

/**
 * The penalty at `next`, while rows are still unmet. It keeps pace with the objective's slope, which would
 * otherwise outrun it on the way to a pole outside the feasible region.
 */
export function carriedPenalty({ site, memory }: Frame, penalty: number, next: Site): number {
  const growth = next.slope / Math.max(site.slope, memory.objectiveUnit);
  return Math.min(penalty * Math.max(1, growth), penaltyCeiling(next, memory.objectiveUnit));
}
