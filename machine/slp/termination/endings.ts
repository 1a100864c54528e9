import type { Ending } from '../../events.ts';
import { largestMagnitude } from '../../linalg/vectors.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import { statedPart } from '../formulation.ts';
import type { Frame } from '../subproblem/subproblem.ts';

/** A run that ends without an optimum. */
export interface Stop {
  readonly status: Exclude<Ending, 'converged'>;
  readonly message: string;
}

/** A feasible point this far out, and still heading out, is taken to show that there is no finite optimum. */
const HORIZON = 1e18;

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

/** For the kinks that are left once the convex ones have been lifted. */
export const ON_KINK =
  'It is on a kink of if, or of an abs, min or max that is not in a convex position. Slopes there hold for one side only, so it may be far from any optimum. Solve each side as a model of its own, or smooth the kink.';

export const RAY: Stop = {
  status: 'unbounded',
  message:
    'The model is unbounded: from this feasible point, its linear variables can improve the objective without limit.',
};

/** For a feasible point. One that is far out and on its way back, as from a wild start, is no runaway. */
export function runaway({ layout, site }: Frame, trial: Trial): Stop | undefined {
  if (!(trial.actualReduction > 0)) return undefined;
  const largest = largestMagnitude(statedPart(layout, site.point));
  const isLeaving = largest > HORIZON && largestMagnitude(statedPart(layout, trial.point)) > largest;
  if (!isLeaving && -layout.sign * site.objective <= HORIZON ** 2) return undefined;
  const j = site.point.findIndex((value) => Math.abs(value) === largest);
  const where = `${layout.problem.variableNames[j]} = ${figure(site.point[j])}`;
  const message = `The model appears to be unbounded: at a feasible point with ${where}, the objective is ${figure(site.objective)} and still improving.`;
  return { status: 'unbounded', message };
}

/** `failure` is why the model had no value at the last step tried. */
export function stalled({ layout, site }: Frame, failure?: string): Stop {
  const kink = layout.problem.isOnKink(site.point) ? ` ${ON_KINK}` : '';
  const message = `No step improves on this feasible point, but it does not pass the test of stationarity.${failure ? ` ${failure}` : kink}`;
  return { status: 'stalled', message };
}

export function locallyInfeasible({ memory }: Frame, miss: string): Stop {
  const message = `The model is locally infeasible: ${miss}, no step reduces that, and ${memory.restarts} fresh starts found no feasible point. There may be one elsewhere; more starts may find it.`;
  return { status: 'infeasible', message };
}
