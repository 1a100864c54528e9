import { partWay, propose, siteOf, type Trial, tryPoint } from '../acceptance/merit-function.ts';
import type { Policy } from '../policy.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import { infeasibility } from '../termination/residuals.ts';
import { against } from './excursion.ts';

/** In sizes: a last step this long means that Newton's method is closing in slowly, and how far to look past it. */
const SLOW_STEP = 1e-6;
const LOOK_AHEAD = 0.25;

/**
 * Where slope and curvature vanish together, as for x³ at zero, the steps close in on a point that need not
 * be an optimum. This looks further along the last of them, for a point that is feasible and clearly better.
 */
export function pastInflection(frame: Frame, last: Trial, policy: Policy): Trial | undefined {
  const { layout, memory } = frame;
  const length = last.reach * memory.radius;
  if (length < SLOW_STEP || length >= LOOK_AHEAD) return undefined;
  const ahead = propose(frame, partWay(frame, last.point, LOOK_AHEAD / length), last.proposal.multipliers);
  const trial = tryPoint(frame, ahead, last.charges);
  const site = trial.actualReduction > 0 ? siteOf(frame, trial) : undefined;
  if (!site || against({ ...frame, site }, frame.site.objective) <= 0) return undefined;
  return infeasibility(layout.problem, site.point, site.rows).value <= policy.feasibilityTolerance
    ? trial
    : undefined;
}
