import { clamp } from '../../../model/numbers.ts';
import { allFinite } from '../../linalg/vectors.ts';
import { randomStream } from '../../random.ts';
import { evaluateIterate } from '../iterate.ts';
import { figure } from '../move.ts';
import { drawNear } from '../start.ts';
import { definedPoint } from '../step/cascade.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { infeasibility } from '../termination/residuals.ts';
import { compareObjectives } from '../termination/stopping-test.ts';
import type { EscapeStrategy } from './escape.ts';
import { memoryAt } from './excursion.ts';

/** The iterate with one non-linear variable drawn afresh, or by turns with all of them. */
function sample(
  { formulation, iterate, options, run }: Subproblem,
  k: number,
  random: () => number,
): Float64Array {
  const { problem, nonlinearVariables } = formulation;
  const point = iterate.point.slice();
  const moved = k % 2 === 0 ? [nonlinearVariables[(k / 2) % nonlinearVariables.length]] : nonlinearVariables;
  const isBasinChosen = run.isSeededStart || nonlinearVariables.every((j) => problem.hasStart[j]);
  const distance = isBasinChosen ? options.sampling.nearby : options.sampling.furthest ** random();
  for (const j of moved) point[j] = drawNear(formulation, j, point[j], distance * iterate.sizes[j], random);
  return point;
}

/**
 * A value costs far less than an iteration, and where few rows bind, a point drawn at random is often
 * feasible. One that is also better shows the optimum to be only local.
 */
export const jumpToSample: EscapeStrategy = ({ subproblem }) => {
  const { formulation, iterate, run } = subproblem;
  const { problem, nonlinearVariables } = formulation;
  const { work, most, hopeless } = subproblem.options.sampling;
  const hasObjective = iterate.slope > 0 || problem.nonlinearObjective;
  if (!hasObjective || nonlinearVariables.length === 0 || problem.settle) return undefined;
  const count = clamp(work / (problem.entryRows.length + problem.expressions.tape.ops.length), 0, most);
  const random = randomStream(run.seed, run.iteration);
  let best = { point: iterate.point, objective: iterate.objective };
  for (let k = 0, feasible = 0; k + 1 <= count && (feasible > 0 || k < hopeless); k++) {
    const point = definedPoint(subproblem, sample(subproblem, k, random));
    const { objective, rows } = problem.evaluate(point);
    if (!Number.isFinite(objective) || !allFinite(rows)) continue;
    if (infeasibility(formulation, { ...iterate, point, rows }).value > run.feasibilityTolerance) continue;
    feasible++;
    if (compareObjectives(subproblem, objective, best.objective) > 0) best = { point, objective };
  }
  const next = best.point !== iterate.point && evaluateIterate(formulation, best.point);
  if (!next) return undefined;
  const reason = `stationary, but a point drawn at random is feasible and has an objective of ${figure(best.objective)}`;
  return { move: { iterate: next, memory: memoryAt(next, subproblem), reason } };
};
