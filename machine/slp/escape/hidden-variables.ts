import { drawNear } from '../start.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** Variables of non-linear rows that have no slope in any of them, as the quality of an empty pool has none. */
export function hiddenVariables({ formulation, iterate, memory, options }: Subproblem): number[] {
  const { starts, entryRows, nonlinearRow, lower, upper } = formulation.problem;
  return Array.from(formulation.nonlinearVariables).filter((j) => {
    let isInRow = false;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      if (!nonlinearRow[entryRows[e]]) continue;
      const slope = Math.abs(iterate.jacobian[e]) * iterate.sizes[j] * memory.rowWeights[entryRows[e]];
      if (slope > options.excursion.hiddenSlope) return false;
      isInRow = true;
    }
    return isInRow && lower[j] < upper[j];
  });
}

/** The iterate with the factors that hide these variables moved off their bounds. Undefined if there are none. */
export function revealed(
  subproblem: Subproblem,
  hidden: readonly number[],
  random: () => number,
): Float64Array | undefined {
  const { formulation, iterate, options } = subproblem;
  const factors = factorsHiding(subproblem, hidden, random);
  if (factors.length === 0) return undefined;
  const point = iterate.point.slice();
  const place = (j: number, distance: number): void => {
    point[j] = drawNear(formulation, j, iterate.point[j], distance * iterate.sizes[j], random);
  };
  for (const j of hidden) place(j, options.excursion.shuffle);
  for (const j of factors) place(j, options.excursion.refill);
  return point;
}

/** The variables at a bound whose moves would give these a slope. The rows' Hessians show which they are. */
function factorsHiding(
  { formulation, iterate, options }: Subproblem,
  hidden: readonly number[],
  random: () => number,
): number[] {
  const { problem, nonlinearVariables } = formulation;
  const { point, sizes } = iterate;
  const probe = new Float64Array(point.length);
  const product = new Float64Array(point.length);
  for (const j of hidden) probe[j] = random();
  problem.hessian(point, 0, iterate.rows.map(random))(probe, product);
  const isAtBound = (j: number): boolean =>
    Math.min(point[j] - problem.lower[j], problem.upper[j] - point[j]) <=
    options.excursion.hiddenSlope * sizes[j];
  return Array.from(nonlinearVariables).filter((j) => product[j] !== 0 && isAtBound(j));
}
