import type { LpOptimum } from '../../../model/lp/lp.ts';
import { scatter } from '../../linalg/vectors.ts';
import {
  agreement,
  partWay,
  predictedReduction,
  propose,
  siteOf,
  type Trial,
  tryPoint,
} from '../acceptance/merit-function.ts';
import { meritCharges, penaltyCharges } from '../penalty/update.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import { lpProposal, lpStep, SHORT_OF_EDGE } from './lp-step.ts';
import { newtonStep } from './newton-step.ts';
import { StepModel } from './quadratic-model.ts';
import { corrected } from './second-order-correction.ts';

/** The pull toward the current point costs at most this share of what the LP step gains. */
const PROXIMITY = 0.1;
/** The share of the reduced gradient that the Newton step may leave: next to none, if there are few variables. */
const FEW_VARIABLES = 40;
const FORCING_FEW = 1e-10;
const FORCING_MANY = 1e-4;
/** The basis has settled once an LP needs fewer pivots than this for each row. */
const SETTLED_SHARE = 0.08;
/** Below this many pivots times rows, the Newton step is cheap whether the basis has settled or not. */
const CHEAP_WORK = 5e4;
/** A step bound below this shows that the LP alone is no longer a good guide. */
const SHORT_STEP = 0.15;

/**
 * The LP step, improved by Newton's method from the LP's own basis and corrected for the curvature of
 * the rows. It follows SLQP (Byrd, Gould, Nocedal and Waltz, 2004), but the Newton step pivots at a
 * bound where theirs stops. `pivots` is how many the LP took.
 */
export function curvatureStep(frame: Frame, optimum: LpOptimum, pivots: number): Trial {
  const { layout, site, memory } = frame;
  const [curvedCount, rowCount] = [layout.curved.length, site.rows.length];
  if (!optimum.basis || curvedCount === 0 || memory.hasBoundedSlacks) return lpStep(frame, optimum);
  // While a large basis is still changing, another LP does more for the time than a Newton step would.
  const isChanging = pivots > SETTLED_SHARE * rowCount && pivots * rowCount > CHEAP_WORK;
  if (isChanging && memory.radius * memory.lpShare >= SHORT_STEP) return lpStep(frame, optimum);

  const linear = lpProposal(frame, optimum);
  const multipliers = memory.multipliers && scatter(memory.multipliers, layout.curvedRows, rowCount);
  const model = new StepModel(frame, multipliers ?? linear.multipliers);

  // The Cauchy point is the best on the way to the LP's answer. Any step that does as well converges.
  const linearGain = Math.max(0, predictedReduction(frame, linear, penaltyCharges(frame)));
  const curvature = model.curvatureTo(linear.point);
  const share = curvature > 0 ? Math.min(1, linearGain / (2 * curvature)) : 1;
  const cauchyGain = share * (linearGain - share * curvature);
  const objectiveGain = Math.max(Math.abs(linear.predictedRise), site.slope * memory.radius);
  const modestGain = Math.min(cauchyGain, objectiveGain || cauchyGain);
  model.proximity = (PROXIMITY * modestGain) / (curvedCount * memory.radius ** 2);

  const residual = Math.min(model.slope, linearGain / (memory.radius * memory.lpShare * curvedCount));
  const tolerance = (curvedCount <= FEW_VARIABLES ? FORCING_FEW : FORCING_MANY) * residual;
  const newton = newtonStep(frame, model, optimum, { share, tolerance });
  const { proposal } = newton;
  const charges = meritCharges(frame, proposal);
  const trial = corrected(frame, newton, charges);
  if (trial.evaluation && (agreement(trial) <= 0 || siteOf(frame, trial))) return trial;
  const short = partWay(frame, proposal.point, SHORT_OF_EDGE);
  return tryPoint(frame, propose(frame, short, proposal.multipliers, model.curvatureTo(short)), charges);
}
