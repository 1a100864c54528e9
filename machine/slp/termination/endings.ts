import { largestMagnitude } from '../../linalg/vectors.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import { statedPart } from '../formulation.ts';
import { figure, type Stop } from '../move.ts';
import type { Position } from '../position.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** For the kinks that are left once the convex ones have been lifted. */
const ON_KINK =
  'It is on a kink of if, or of an abs, min or max that is not in a convex position. Slopes there hold for one side only, so it may be far from any optimum. Solve each side as a model of its own, or smooth the kink.';

/** What a point that has passed the test is known to be. */
export function kindOfOptimum({ formulation, iterate }: Position): string {
  if (formulation.nonlinearVariables.length === 0)
    return `The model is linear${formulation.stated.hasKinks ? ' but for convex kinks' : ''}, so this optimum is global.`;
  return formulation.problem.isOnKink(iterate.point)
    ? `This point is feasible and stationary. ${ON_KINK}`
    : 'This is a local optimum: feasible and stationary. Other starts may find a better one.';
}

export const RAY: Stop = {
  status: 'unbounded',
  message:
    'The model is unbounded: from this feasible point, its linear variables can improve the objective without limit.',
};

/** For a feasible point. One that is far out and on its way back, as from a wild start, is not diverging. */
export function diverging({ formulation, iterate, options }: Subproblem, trial: Trial): Stop | undefined {
  if (!(trial.actualReduction > 0)) return undefined;
  const { horizon } = options.termination;
  const largest = largestMagnitude(statedPart(formulation, iterate.point));
  const isLeaving = largest > horizon && largestMagnitude(statedPart(formulation, trial.point)) > largest;
  if (!isLeaving && -formulation.sign * iterate.objective <= horizon ** 2) return undefined;
  const j = iterate.point.findIndex((value) => Math.abs(value) === largest);
  const where = `${formulation.problem.variableNames[j]} = ${figure(iterate.point[j])}`;
  const message = `The model appears to be unbounded: at a feasible point with ${where}, the objective is ${figure(iterate.objective)} and still improving.`;
  return { status: 'unbounded', message };
}

/** `failure` is why the model had no value at the last step tried. */
export function stalled({ formulation, iterate }: Subproblem, failure?: string): Stop {
  const kink = formulation.problem.isOnKink(iterate.point) ? ` ${ON_KINK}` : '';
  const message = `No step improves on this feasible point, but it does not pass the test of stationarity.${failure ? ` ${failure}` : kink}`;
  return { status: 'stalled', message };
}
