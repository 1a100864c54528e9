import type { LpOptimum } from '../../model/lp/lp.ts';
import { corrected } from './correction.ts';
import type { Frame } from './linearised-lp.ts';
import { lpProposal, lpStep, SHORT_OF_EDGE } from './lp-step.ts';
import { newtonStep } from './newton-step.ts';
import { meetsRows, meritCharges, penaltyCharges } from './penalty.ts';
import { StepModel } from './step-model.ts';
import { agreement, partWay, predictedReduction, propose, siteOf, type Trial, tryPoint } from './trial.ts';
import { scatter } from './vectors.ts';

/** The pull toward the current point costs at most this share of what the LP step gains. */
const PROXIMITY = 1e-3;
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
  if (!optimum.basis || layout.curved.length === 0) return lpStep(frame, optimum);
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

  const residual = Math.min(
    model.slope,
    linearGain / (memory.radius * memory.lpShare * layout.curved.length),
  );
  const tolerance = (layout.curved.length <= 40 ? FORCING_SMALL : FORCING_LARGE) * residual;
  const share = cauchyShare < CAUCHY_FIRST ? cauchyShare : 1;
  let newton = newtonStep(frame, model, optimum, { share, tolerance });
  const gain = predictedReduction(frame, newton.proposal, penalties);
  if (cauchyShare < share && gain < 0.5 * cauchyGain) {
    const second = newtonStep(frame, model, optimum, { share: cauchyShare, tolerance });
    if (predictedReduction(frame, second.proposal, penalties) > gain) newton = second;
  }

  const { proposal } = newton;
  const charges = meritCharges(frame, proposal);
  const trial = corrected(frame, newton, charges);
  if (trial.evaluation && (agreement(trial) <= 0 || siteOf(frame, trial))) return trial;
  const short = partWay(frame, proposal.point, SHORT_OF_EDGE);
  return tryPoint(frame, propose(frame, short, proposal.multipliers, model.curvatureTo(short)), charges);
}
