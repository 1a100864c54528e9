import type { LpOptimum } from '../../model/lp/lp.ts';
import type { Frame } from './linearised-lp.ts';
import { lpProposal, lpStep, SHORT_OF_EDGE } from './lp-step.ts';
import { meetsRows, meritCharges, penaltyCharges } from './penalty.ts';
import { Descent } from './quadratic/descent.ts';
import { restore } from './quadratic/restore.ts';
import type { WorkingSet } from './quadratic/working-set.ts';
import { predictRows, weightedViolation } from './site.ts';
import { StepModel } from './step-model.ts';
import {
  agreement,
  type Proposal,
  partWay,
  predictedReduction,
  propose,
  siteOf,
  type Trial,
  tryPoint,
} from './trial.ts';
import { clamp, scatter } from './vectors.ts';

/** The pull toward the current point costs at most this share of what the LP step gains. */
const PROXIMITY = 1e-3;
const CORRECTIONS = 4;
/** A correction may go this many step bounds from the current point. */
const CORRECTION_ROOM = 2;
/** Line searches times the entries of the matrix, for one Newton step. */
const WORK = 3e7;
const FEWEST_MOVES = 100;
const MOST_MOVES = 2000;
const FORCING_SMALL = 1e-10;
const FORCING_LARGE = 1e-4;
const USE_LP_DUALS = 0;
const CAUCHY_FIRST = 0;

/**
 * The LP step, improved by Newton's method from the LP's own basis and corrected for the curvature of
 * the rows. It follows SLQP (Byrd, Gould, Nocedal and Waltz, 2004), but the Newton step pivots at a
 * bound where theirs stops.
 */
export function curvatureStep(frame: Frame, optimum: LpOptimum): Trial {
  const { layout, site, memory } = frame;
  const { basis } = optimum;
  if (!basis || layout.curved.length === 0) return lpStep(frame, optimum);
  const linear = lpProposal(frame, optimum);
  const model = new StepModel(
    frame,
    memory.multipliers && !(USE_LP_DUALS && meetsRows(frame, linear))
      ? scatter(memory.multipliers, layout.curvedRows, site.rows.length)
      : linear.multipliers,
  );

  // The Cauchy point is the best on the way to the LP's answer. Any step that does as well converges.
  const penalties = penaltyCharges(frame);
  const linearGain = Math.max(0, predictedReduction(frame, linear, penalties));
  const curvature = model.curvatureTo(linear.point);
  const cauchyShare = curvature > 0 ? Math.min(1, linearGain / (2 * curvature)) : 1;
  const cauchyGain = cauchyShare * (linearGain - cauchyShare * curvature);
  const modestGain = Math.min(
    cauchyGain,
    Math.max(Math.abs(linear.predictedRise), site.slope * memory.radius) || cauchyGain,
  );
  model.proximity = (PROXIMITY * modestGain) / (layout.curved.length * memory.radius ** 2);

  const slope = site.slope || memory.penalty;
  const residual = Math.min(slope, linearGain / (memory.radius * memory.lpShare * layout.curved.length));
  const tolerance = (layout.curved.length <= 40 ? FORCING_SMALL : FORCING_LARGE) * residual;
  const moveLimit = clamp(WORK / model.polytope.matrix.values.length, FEWEST_MOVES, MOST_MOVES);
  const descend = (share: number): { set: WorkingSet; gradient: Float64Array; proposal: Proposal } => {
    const set = model.vertex(optimum, basis);
    restore(set, model.quadratic.cost, slope, moveLimit);
    if (share < 1) model.shorten(set, share);
    const descent = new Descent(set, model.quadratic);
    descent.run(tolerance, moveLimit);
    const point = model.pointOf(set);
    const multipliers = descent.prices.map((price, i) => price * memory.rowWeights[i]);
    return {
      set,
      gradient: descent.gradient,
      proposal: propose(frame, point, multipliers, model.curvatureTo(point)),
    };
  };
  let newton = descend(CAUCHY_FIRST && cauchyShare < CAUCHY_FIRST ? cauchyShare : 1);
  const gain = predictedReduction(frame, newton.proposal, penalties);
  if (cauchyShare < 1 && gain < 0.5 * cauchyGain) {
    const second = descend(cauchyShare);
    if (predictedReduction(frame, second.proposal, penalties) > gain) newton = second;
  }

  const { set, gradient, proposal } = newton;
  const charges = meritCharges(frame, proposal);
  let best = tryPoint(frame, proposal, charges);
  model.boundSteps(CORRECTION_ROOM);
  for (let k = 0, latest = best; k < CORRECTIONS && latest.evaluation && layout.curvedRows.length > 0; k++) {
    const { rows } = latest.evaluation;
    const miss = weightedViolation(layout.problem, rows, charges);
    const intended = weightedViolation(layout.problem, proposal.predictedRows, charges);
    if (
      miss - intended <= 1e-4 * best.predictedReduction &&
      miss - intended < 1e-9 * memory.objectiveUnit + best.noise
    )
      break;
    const predicted = predictRows(layout.problem, site, latest.point);
    for (const i of layout.curvedRows) model.boundRow(i, site.rows[i] + rows[i] - predicted[i], set);
    if (restore(set, gradient, slope, moveLimit) > 1e-9) break;
    latest = tryPoint(frame, proposal, charges, model.pointOf(set));
    if (latest.actualReduction > best.actualReduction) best = latest;
    else if (k > 0) break;
  }
  if (best.evaluation && (agreement(best) <= 0 || siteOf(frame, best))) return best;
  const short = partWay(frame, proposal.point, SHORT_OF_EDGE);
  return tryPoint(frame, propose(frame, short, proposal.multipliers, model.curvatureTo(short)), charges);
}
