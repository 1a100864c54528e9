import { type Trial, tryPoint } from '../acceptance/merit-function.ts';
import { predictRows, weightedViolation } from '../iterate.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import type { NewtonStep } from './newton-step.ts';
import { restore } from './qp/dual-simplex.ts';

const CORRECTIONS = 4;
/** A correction may go this many step bounds from the current point. */
const ROOM = 2;
/** A miss of the rows is not worth correcting below these shares of the step's gain and of the objective. */
const SHARE_OF_GAIN = 1e-4;
const SHARE_OF_OBJECTIVE = 1e-9;

/**
 * Tries a step, and pulls it back onto the rows that it was meant to meet, using its own basis again.
 * Without this the merit function refuses good steps along a curved row (the Maratos effect).
 */
export function corrected(
  frame: Frame,
  { model, set, gradient, proposal }: NewtonStep,
  charges: Float64Array,
): Trial {
  const { layout, site, memory } = frame;
  const { problem, curvedRows } = layout;
  const intended = weightedViolation(problem, proposal.predictedRows, charges);
  let best = tryPoint(frame, proposal, charges);
  const negligible =
    best.noise +
    Math.min(SHARE_OF_GAIN * Math.abs(best.predictedReduction), SHARE_OF_OBJECTIVE * memory.objectiveUnit);
  model.boundSteps(ROOM);
  let costs: Float64Array | undefined;
  for (let k = 0, latest = best; k < CORRECTIONS && latest.evaluation && curvedRows.length > 0; k++) {
    const { rows } = latest.evaluation;
    if (weightedViolation(problem, rows, charges) - intended <= negligible) break;
    const predicted = predictRows(problem, site, latest.point);
    for (const i of curvedRows) model.boundRow(i, site.rows[i] + rows[i] - predicted[i], set);
    costs ??= model.withCharges(gradient, charges);
    if (!restore(set, costs, model.slope, model.moveLimit)) break;
    latest = tryPoint(frame, proposal, charges, model.pointOf(set));
    if (latest.actualReduction > best.actualReduction) best = latest;
    else if (k > 0) break;
  }
  return best;
}
